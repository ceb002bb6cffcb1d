import type { RowChange } from '../library/types.js';
import { messageOf } from '../util/errors.js';
import { hasCode } from '../platform/file-errors.js';
import { groupBy } from '../util/group-by.js';
import type { Watch } from '../util/progress.js';
import { refuseUsurpedRows, type Action, type ActionContext, type Deed, type ChangeContext } from './actions/action.js';
import { tags, write } from './actions/content.js';
import { foldersMadeFor, prune, removeEmptyFolders, vacatedBy } from './actions/folders.js';
import { move } from './actions/move.js';
import { copy, discard } from './actions/transfer.js';
import { DiskView } from './disk.js';
import { mapAll } from './helpers.js';
import type { BatchRecord } from './journal.js';
import {
  resultOf,
  subjectOf,
  type FileOperation,
  type Operation,
  type OperationState,
  type Wave,
} from './operations.js';
import { RowWriter } from './row-writer.js';
import type { Problem, Run } from './types.js';

const ACTIONS = { move, copy, discard, tags, write, prune };
const actionOf = (operation: FileOperation): Action<FileOperation> => ACTIONS[operation.kind];

/** The state that each run takes operations from, and the one that it leaves them in. */
const COURSE: Readonly<Record<Run, readonly [OperationState, OperationState]>> = {
  apply: ['todo', 'done'],
  undo: ['done', 'undone'],
  redo: ['undone', 'done'],
};

const WRITING_KINDS = new Set(['tags', 'write', 'copy']);

/**
 * One run over a batch, a wave at a time: prepare, store the intent, touch the disk, then record the results with the
 * rows. A wave's results are saved with the next one's intent, so a crash leaves at most one wave in doubt.
 */
export class Runner {
  readonly problems: Problem[] = [];
  readonly completed: Operation[] = [];
  readonly removed: RowChange[] = [];
  cancelled = false;
  private readonly waves = new Map<number, Wave>();
  /** The units and knots in which an operation has failed. */
  private readonly broken = new Set<string>();
  private isUnwinding = false;
  private madeFolders = new Set<string>();
  private disk: DiskView;
  private readonly progress = { done: 0, total: 0 };

  constructor(
    private readonly place: ChangeContext,
    private readonly batch: BatchRecord,
    private readonly watch: Watch = {},
  ) {
    this.disk = new DiskView(place.files, true);
  }

  /** Adds waves to the batch. They are saved with the first intent. */
  append(waves: readonly Wave[]): void {
    const { batch } = this;
    for (const wave of waves) {
      this.place.journal.putWave(batch, batch.waves, wave);
      this.waves.set(batch.waves++, wave);
      batch.total += wave.length;
      for (const operation of wave) {
        batch.steps += Math.max(1, operation.rows?.length ?? 0);
        const source = 'source' in operation ? operation.source : undefined;
        if (source !== undefined && !batch.sources.includes(source)) batch.sources.push(source);
      }
    }
  }

  /** Throws only when the journal cannot be saved or the folder is lost. The batch is then left interrupted. */
  async run(firstWave = 0): Promise<void> {
    const { batch, place } = this;
    const [start, goal] = COURSE[batch.lastRun];
    for (let index = firstWave; index < batch.waves; index++) {
      if (!this.waves.has(index)) this.waves.set(index, place.journal.wave(batch, index));
    }
    const all = [...this.waves.values()].flat();
    if (goal === 'undone') this.madeFolders = new Set(all.flatMap(foldersMadeFor));
    this.progress.total = all.filter(({ state }) => state === start).length;
    await this.sweep(goal, ({ state }) => state === start, this.watch.signal);
    this.cancelled =
      Boolean(this.watch.signal?.aborted) && all.some(({ state, problem }) => state === start && !problem);

    // No file is left under a temporary name if the moves around it can be taken back.
    const knots = [...groupBy(all, ({ knot }) => knot)];
    const loose = knots.filter(([knot, moves]) => knot && moves.some(({ state }) => state === start));
    const unwound = new Set(loose.flatMap(([, moves]) => moves.filter(({ state }) => state === goal)));
    if (unwound.size > 0) {
      this.broken.clear();
      this.isUnwinding = true;
      await this.sweep(start, (operation) => unwound.has(operation));
    }

    batch.open = false;
    batch.failed = (firstWave > 0 ? batch.failed : 0) + this.problems.length;
    place.journal.put(batch);
    await place.library.save();
  }

  /** Finds out from the disk what became of the wave in doubt. */
  async settle(): Promise<void> {
    const index = this.batch.doubt;
    if (index === undefined) return;
    const wave = this.place.journal.wave(this.batch, index);
    const doubtful = wave.filter(({ pending }) => pending);
    const landed = await mapAll(doubtful, (operation) => this.hasLanded(operation, wave, index));
    await this.record(index, wave, new Set(doubtful.filter((_, n) => landed[n])));
    await this.place.library.save();
  }

  private async sweep(goal: OperationState, wanted: (operation: Operation) => boolean, signal?: AbortSignal) {
    const order = [...this.waves].sort(([a], [b]) => (goal === 'done' ? a - b : b - a));
    this.disk = new DiskView(this.place.files, true);
    for (const [index, wave] of order) {
      if (signal?.aborted) return;
      const chosen = wave.filter(wanted);
      if (chosen.length > 0) await this.runWave(index, wave, chosen, goal, signal);
      else if (goal !== 'done') await this.tidy(wave);
    }
  }

  private async runWave(index: number, wave: Wave, chosen: Wave, goal: OperationState, signal?: AbortSignal) {
    const { batch, place } = this;
    const deeds = await mapAll(chosen, (operation) =>
      this.prepare(operation, goal, this.contextFor(operation, wave, index)).catch((cause: unknown) =>
        this.fail(operation, cause),
      ),
    );
    // Failing all round may mean that the folder itself is gone, or permission withdrawn. Then this throws.
    if (chosen.every(({ pending }) => !pending)) await place.files.list('');

    if (deeds.some(Boolean)) {
      await place.journal.saveBytes();
      batch.doubt = index;
      place.library.transaction(() => {
        place.journal.putWave(batch, index, wave);
        place.journal.put(batch);
      });
      await place.library.save();
    }

    const reached = new Set<Operation>();
    const lost: unknown[] = [];
    await mapAll(chosen.entries(), async ([n, operation]) => {
      const deed = deeds[n];
      if (!operation.pending || (deed && (signal?.aborted || lost.length > 0))) return;
      try {
        await deed?.();
        reached.add(operation);
      } catch (cause) {
        // A refusal changed nothing. After any other failure, only the disk can say.
        const isRefusal = hasCode(cause, 'exists', 'changed');
        const landed =
          !isRefusal && (await this.hasLanded(operation, wave, index).catch((loss) => void lost.push(loss)));
        if (landed) reached.add(operation);
        else this.fail(operation, cause);
      }
      this.advance(operation);
    });
    if (lost.length > 0) throw lost[0];
    await this.record(index, wave, reached);
  }

  private async prepare(operation: Operation, goal: OperationState, context: ActionContext): Promise<Deed | undefined> {
    const forward = goal === 'done';
    const follows = forward && operation.follows !== undefined && `item ${operation.follows}`;
    if ([follows, operation.unit, operation.knot].some((name) => name && this.broken.has(name))) {
      operation.problem = 'Skipped, as a step that it depends on failed.';
      if (operation.unit) this.broken.add(operation.unit);
      this.advance(operation);
      return undefined;
    }
    if (!this.isUnwinding) operation.problem = undefined;
    if (operation.kind !== 'rows') refuseUsurpedRows(operation, this.place);
    if (forward && operation.state === 'todo') await this.announce(operation);
    let deed: Deed | undefined;
    if (operation.kind !== 'rows' && (forward || !operation.idle)) {
      deed = await actionOf(operation)[forward ? 'forward' : 'backward'](operation, context);
      if (forward) operation.idle = deed ? undefined : true;
    }
    operation.pending = goal;
    operation.deedless = deed ? undefined : true;
    return deed;
  }

  private async announce(operation: Operation): Promise<void> {
    const { announcer } = this.place;
    await announcer.beforeMove(operation);
    await announcer.beforeStore(() => {
      const { item: id, rows = [] } = operation;
      if (operation.kind !== 'move' || id === undefined || operation.parks || rows.length > 0) return rows;
      return [
        { kind: 'item', id, before: { path: operation.origin ?? operation.from }, after: { path: operation.to } },
      ];
    });
  }

  private async hasLanded(operation: Operation, wave: Wave, index: number): Promise<boolean> {
    if (operation.kind === 'rows' || operation.deedless) return true;
    return actionOf(operation).landed(operation, operation.pending === 'done', this.contextFor(operation, wave, index));
  }

  private async record(index: number, wave: Wave, reached: ReadonlySet<Operation>): Promise<void> {
    const { batch } = this;
    const { library, journal } = this.place;
    const arrivals = wave.filter((operation) => reached.has(operation));
    const forward = arrivals[0]?.pending === 'done';
    const written = arrivals.flatMap(({ kind, deedless, version }) =>
      version && !deedless && WRITING_KINDS.has(kind) ? [version] : [],
    );
    for (const operation of wave) {
      if (operation.pending && reached.has(operation)) operation.state = operation.pending;
      operation.pending = operation.deedless = undefined;
    }
    await this.tidy(wave);
    if (wave.some(({ kind }) => kind === 'prune')) this.disk = new DiskView(this.place.files, true);

    const rows = new RowWriter(library, batch.lastRun !== 'apply');
    library.transaction(() => {
      for (const operation of forward ? arrivals : arrivals.toReversed()) {
        const remark = rows.follow(operation, forward);
        if (remark) this.report(operation, remark);
      }
      rows.flush();
      batch.applied += forward ? arrivals.length : -arrivals.length;
      batch.doubt = undefined;
      journal.noteWritten(batch, index, written);
      journal.putWave(batch, index, wave);
      journal.put(batch);
    });
    for (const operation of arrivals) this.completed.push(operation);
    for (const removal of rows.removed) this.removed.push(removal);
  }

  private async tidy(wave: Wave): Promise<void> {
    const folders = wave.flatMap((operation) => vacatedBy(operation, this.madeFolders));
    if (folders.length === 0) return;
    await removeEmptyFolders(this.place.files, folders);
    this.disk = new DiskView(this.place.files, true);
  }

  private contextFor(operation: Operation, wave: Wave, index: number): ActionContext {
    return { ...this.place, batch: this.batch, disk: this.disk, key: `${index}.${wave.indexOf(operation)}` };
  }

  private advance(operation: Operation): void {
    const { progress } = this;
    progress.done = Math.min(progress.total, progress.done + 1);
    this.watch.onProgress?.({ ...progress, current: resultOf(operation) });
  }

  private fail(operation: Operation, cause: unknown): undefined {
    if (!operation.pending) this.advance(operation);
    if (operation.unit) this.broken.add(operation.unit);
    if (operation.knot && !this.isUnwinding) this.broken.add(operation.knot);
    this.report(operation, messageOf(cause));
  }

  private report(operation: Operation, message: string): void {
    operation.problem = message;
    this.problems.push({ path: (operation.kind === 'move' && operation.origin) || subjectOf(operation), message });
  }
}
