import { msg, type Message } from '../i18n/message.js';
import type { RowChange } from '../library/types.js';
import { hasCode } from '../platform/file-errors.js';
import { ChardError, reasonOf } from '../util/errors.js';
import type { Watch } from '../util/progress.js';
import { refuseUsurpedRows, sourceOf, type ChangeContext, type Effect } from './actions/action.js';
import { foldersMadeFor } from './actions/folders.js';
import { actionOf, hasLanded } from './actions/index.js';
import { tagRequestOf } from './actions/tag-request.js';
import { FormerAlbums } from './album-rows.js';
import type { TagRequest } from './announcer.js';
import { requireDisksOf, type DiskGuard } from './disk-guard.js';
import { DiskView } from './disk.js';
import { mapAll } from './helpers.js';
import type { BatchRecord } from './journal.js';
import { Lineage, type ReplayContext } from './lineage.js';
import type { Meanwhile } from './meanwhile.js';
import {
  isElsewhere,
  isOnDisk,
  resultOf,
  subjectOf,
  type Operation,
  type OperationState,
  type Wave,
} from './operations.js';
import { reversedEdits, staleRecords } from './records.js';
import { refuseOutOfOrder } from './replay-rows.js';
import { recordWave, tidy } from './results.js';
import { planStaging, stage } from './staging.js';
import type { Problem } from './types.js';

/**
 * Runs waves: prepare, store the intent, touch the disk, then record the results with the rows. A wave's results are
 * saved with the next intent, so a crash leaves at most one wave in flight.
 */
export class WaveRunner {
  readonly problems: Problem[] = [];
  readonly completed: Operation[] = [];
  readonly removed: RowChange[] = [];
  checksExpected = false;
  /** It runs steps that were stored earlier. */
  isReplay = false;
  /** The units and atomic groups in which an operation has failed. */
  private broken = new Set<string>();
  /** What listeners and producers had to say of operations that are yet to be prepared. */
  private readonly requests = new Map<Operation, TagRequest>();
  private readonly failures = new Map<Operation, unknown>();
  private isUnwinding = false;
  private madeFolders = new Set<string>();
  private readonly earlyCovers = new Map<number, string>();
  private readonly formerAlbums: FormerAlbums;
  private readonly lineage: Lineage;
  private disk: DiskView;
  private readonly progress = { done: 0, total: 0 };

  constructor(
    private readonly context: ChangeContext,
    private readonly batch: BatchRecord,
    private readonly watch: Watch,
    private readonly meanwhile: Meanwhile,
    private readonly guard: DiskGuard,
  ) {
    this.disk = new DiskView(context.files, true);
    this.formerAlbums = new FormerAlbums(context.journal);
    this.lineage = new Lineage(context.journal, batch);
  }

  begin(all: readonly Operation[], total: number, goal: OperationState): void {
    if (goal === 'undone') this.madeFolders = new Set(all.flatMap(foldersMadeFor));
    else this.disk.noteMade(all.filter((one) => one.state === 'done' && !isElsewhere(one)).flatMap(foldersMadeFor));
    this.progress.total = total;
  }

  /** After others have had the hold. */
  forgetKnown(): void {
    this.disk.forget();
    this.formerAlbums.forget();
    this.lineage.forget();
  }

  /** Touches neither rows nor files, so it needs no hold. */
  async announce(operations: readonly Operation[]): Promise<void> {
    const { announcer, journal } = this.context;
    const hear = async (operation: Operation): Promise<void> => {
      if (this.isBlocked(operation, true)) return;
      this.meanwhile.refuseOverwriting(operation);
      await announcer.before(operation);
      if (operation.kind !== 'tags' || !announcer.listensToWrites) return;
      const planned = await tagRequestOf(operation, { journal, batch: this.batch, meanwhile: this.meanwhile });
      this.requests.set(operation, await announcer.beforeWrite(operation, planned));
    };
    await mapAll(operations, (one) => hear(one).catch((cause: unknown) => void this.failures.set(one, cause)));
  }

  /** Stores the temporary names of a wave's files. Gives the work of making them, which needs no hold. */
  async planProducing(index: number, wave: Wave): Promise<(() => Promise<unknown>) | undefined> {
    const { batch, context, watch } = this;
    const makers: (() => Promise<void>)[] = [];
    for (const operation of wave) {
      if (operation.kind !== 'produce' || operation.state !== 'todo') continue;
      if (this.failures.has(operation) || this.isBlocked(operation, true)) continue;
      const fail = (cause: unknown): undefined => void this.failures.set(operation, cause);
      const producer = await planStaging(operation, this.contextFor(operation, wave, index)).catch(fail);
      if (!producer) continue;
      operation.sha256 = operation.problem = undefined;
      makers.push(() =>
        stage(operation, producer, sourceOf(context, operation.source), watch).catch((cause: unknown) =>
          watch.signal?.aborted ? undefined : fail(cause),
        ),
      );
    }
    if (makers.length === 0) return undefined;
    batch.staging = [...(batch.staging ?? []), index];
    await this.saveIntent(index, wave);
    return () => Promise.all(makers.map((make) => make()));
  }

  async run(index: number, wave: Wave, wanted: (operation: Operation) => boolean, goal: OperationState): Promise<void> {
    const { batch, context } = this;
    const isCancelled = (): boolean => !this.isUnwinding && Boolean(this.watch.signal?.aborted);
    // A file that was produced in full is kept after a cancel.
    const isMade = (one: Operation): boolean => one.kind === 'produce' && Boolean(one.staged && one.sha256);
    const chosen = wave.filter((operation) => wanted(operation) && (!isCancelled() || isMade(operation)));
    if (chosen.length === 0 && !batch.staging?.includes(index)) {
      if (goal !== 'done' && (await tidy(wave, context, this.madeFolders))) this.resetDisk();
      return;
    }
    if (chosen.some(isOnDisk)) await this.guard.beforeWave();
    const effects = await mapAll(chosen, (operation) =>
      this.prepare(operation, goal, this.contextFor(operation, wave, index)).catch((cause: unknown) =>
        this.fail(operation, cause),
      ),
    );
    // Failing all round may mean that the folder itself is gone, or permission withdrawn. Then this throws.
    if (chosen.every(({ pending }) => !pending)) await context.files.list('');
    await this.guard.afterMisses(
      chosen.filter((_, n) => !effects[n]),
      goal === 'done',
    );
    if (effects.some(Boolean)) {
      await context.journal.saveBytes();
      batch.inFlight = index;
      await this.saveIntent(index, wave);
    }

    const reached = new Set<Operation>();
    const lost: unknown[] = [];
    await mapAll(chosen.entries(), async ([n, operation]) => {
      const effect = effects[n];
      if (!operation.pending || (effect && ((isCancelled() && !isMade(operation)) || lost.length > 0))) return;
      try {
        await effect?.();
        reached.add(operation);
      } catch (cause) {
        // A refusal changed nothing, unless it met the second of two moves. Otherwise only the disk can say.
        const isRefusal = hasCode(cause, 'exists', 'changed') && operation.kind !== 'produce';
        const check = async (): Promise<boolean> => {
          await requireDisksOf([operation], context, chosen);
          return hasLanded(operation, this.contextFor(operation, wave, index));
        };
        if (!isRefusal && (await check().catch((loss) => void lost.push(loss)))) reached.add(operation);
        else this.fail(operation, cause);
      }
      this.advance(operation);
    });
    if (lost.length > 0) throw lost[0];

    const { meanwhile, madeFolders, earlyCovers, formerAlbums, lineage, isReplay } = this;
    const ended = { index, wave, reached, meanwhile, madeFolders, earlyCovers, formerAlbums, lineage, isReplay };
    const results = await recordWave(context, batch, ended);
    if (chosen.some(isOnDisk)) this.guard.afterWave(results.arrivals);
    if (results.foldersChanged) this.resetDisk();
    for (const [operation, remark] of results.remarks) this.report(operation, remark);
    for (const operation of results.arrivals) this.completed.push(operation);
    for (const removal of results.removed) this.removed.push(removal);
  }

  /** Takes back the made part of atomic groups. What builds on those operations is then skipped. */
  async takeBack(
    waves: readonly (readonly [number, Wave])[],
    made: ReadonlySet<Operation>,
    goal: OperationState,
  ): Promise<void> {
    const { broken } = this;
    for (const { unit } of made) if (unit) broken.add(unit);
    this.broken = new Set();
    this.isUnwinding = true;
    this.resetDisk();
    for (const [index, wave] of waves) await this.run(index, wave, (operation) => made.has(operation), goal);
    this.isUnwinding = false;
    this.broken = broken;
  }

  /** After this run has removed folders, which may be made again in another spelling. */
  private resetDisk(): void {
    this.disk = new DiskView(this.context.files, true);
  }

  private async saveIntent(index: number, wave: Wave): Promise<void> {
    const { library, journal } = this.context;
    library.transaction(() => {
      journal.putWave(this.batch, index, wave);
      journal.put(this.batch);
    });
    await library.save();
  }

  private isBlocked({ follows, unit, atomicGroup }: Operation, forward: boolean): boolean {
    const leader = forward && follows !== undefined && `item ${follows}`;
    return [leader, unit, atomicGroup].some((name) => name && this.broken.has(name));
  }

  private async prepare(operation: Operation, goal: OperationState, context: ReplayContext) {
    const forward = goal === 'done';
    this.requests.delete(operation);
    if (this.isBlocked(operation, forward)) {
      operation.problem = msg('skipped', 'Skipped, as a step that it depends on failed.');
      if (operation.unit) this.broken.add(operation.unit);
      this.advance(operation);
      return undefined;
    }
    if (!this.isUnwinding) operation.problem = undefined;
    if (this.failures.has(operation)) throw this.failures.get(operation);
    if (operation.state === 'todo') this.meanwhile.refuseOverwriting(operation);
    if (operation.kind !== 'rows') refuseUsurpedRows(operation, context);
    if (this.isReplay) await refuseOutOfOrder(operation, forward, context);
    if (operation.kind === 'records') {
      const [stale] = staleRecords(context.library, forward ? operation.records : reversedEdits(operation.records));
      if (stale) throw new ChardError(stale);
    }
    let effect: Effect | undefined;
    if (isOnDisk(operation) && (forward || !operation.idle)) {
      const preparing = actionOf(operation)[forward ? 'forward' : 'backward'](operation, context);
      effect = await preparing.catch((cause: unknown) => {
        // A format that takes no tags never will, so the edit stands in the library and the track still moves.
        if (operation.kind !== 'tags' || operation.state !== 'todo' || reasonOf(cause).code !== 'read-only')
          throw cause;
        return void this.report(operation, reasonOf(cause));
      });
      if (forward) operation.idle = effect ? undefined : true;
    }
    operation.pending = goal;
    operation.noEffect = effect ? undefined : true;
    return effect;
  }

  private contextFor(operation: Operation, wave: Wave, index: number): ReplayContext {
    const { batch, disk, meanwhile, lineage, checksExpected } = this;
    const [key, request] = [`${index}.${wave.indexOf(operation)}`, this.requests.get(operation)];
    return { ...this.context, batch, disk, meanwhile, lineage, checksExpected, key, request };
  }

  private advance(operation: Operation): void {
    const { progress } = this;
    if (this.isUnwinding) return;
    progress.done = Math.min(progress.total, progress.done + 1);
    this.watch.onProgress?.({ ...progress, current: resultOf(operation) });
  }

  private fail(operation: Operation, cause: unknown): undefined {
    if (!operation.pending) this.advance(operation);
    if (operation.unit) this.broken.add(operation.unit);
    if (operation.atomicGroup && !this.isUnwinding) this.broken.add(operation.atomicGroup);
    this.report(operation, reasonOf(cause));
  }

  private report(operation: Operation, reason: Message): void {
    operation.problem = reason;
    this.problems.push({ path: (operation.kind === 'move' && operation.origin) || subjectOf(operation), ...reason });
  }
}
