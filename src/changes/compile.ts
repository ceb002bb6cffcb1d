import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';
import { groupBy } from '../util/group-by.js';
import { join } from '../util/path.js';
import { sourceOf, versionAt, type ChangeContext } from './actions/action.js';
import { DiskView, isClutter } from './disk.js';
import { depthOf, isRoot, mapAll } from './helpers.js';
import { HISTORY_LIMITS, type BatchRecord } from './journal.js';
import type { MoveOperation, Operation, PruneOperation, Wave } from './operations.js';
import { orderMoves } from './order-moves.js';
import { checkedEdits } from './records.js';
import { trashPath } from './trash.js';
import type { MoveStep, ProduceStep, PruneStep, Step, TransferStep, WriteStep } from './types.js';
import { WAVE_WEIGHT, claimsOf, familyOf, weightOf } from './waves.js';

/** How many bytes a batch may have stored before its writes are produced instead, and rely on the trash for undo. */
const WRITE_BUDGET = HISTORY_LIMITS.bytes / 4;

async function* inPieces(data: Uint8Array): AsyncGenerator<Uint8Array> {
  const size = 1 << 20;
  for (let start = 0; start < data.length; start += size) yield data.subarray(start, start + size);
}

type Folder = Pick<PruneOperation, 'source' | 'path' | 'atomicGroup'>;
type FileStep = Exclude<Step, PruneStep>;

/** Within one file system, a transfer that moves is an ordinary move. */
export const isMove = (step: Step): step is MoveStep | TransferStep =>
  step.kind === 'move' || (step.kind === 'transfer' && step.mode === 'move' && step.source === undefined);

/** A plan's steps, with neighbouring moves, and neighbouring prunes, as one group. */
export function groupSteps(steps: readonly Step[]): Step[][] {
  const groups: Step[][] = [];
  let lastKind = '';
  for (const step of steps) {
    const kind = isMove(step) ? 'move' : step.kind;
    if (kind === lastKind && (kind === 'move' || kind === 'prune')) groups.at(-1)?.push(step);
    else groups.push([step]);
    lastKind = kind;
  }
  return groups;
}

class Compiler {
  readonly waves: Wave[] = [];
  private readonly claims = new Set<string>();
  private weight = Infinity;
  private readonly disk: DiskView;
  private readonly kept = new Map<Uint8Array, string>();
  private names = 0;
  /** The size of the files that writes will replace, whose bytes are stored when they run. */
  private replacedBytes = 0;
  /** Folders that an atomic group removes in its own time. */
  private readonly respelled = new Set<string>();
  /** The originals of a run of transfers go after all of its copies, which lets each half run side by side. */
  private readonly discards: Operation[] = [];

  constructor(
    private readonly context: ChangeContext,
    private readonly batch: BatchRecord,
  ) {
    this.disk = new DiskView(context.files);
  }

  async addGroup(steps: Step[]): Promise<void> {
    const [first] = steps;
    if (!first) return;
    if (isMove(first)) await this.addMoves(steps.filter(isMove));
    else if (first.kind === 'prune')
      await this.addPrunes(
        steps.filter((step) => step.kind === 'prune').filter(({ path }) => !this.respelled.has(path)),
      );
    else {
      const step = first.kind === 'write' ? await this.withinBudget(first) : first;
      for (const operation of this.operationsOf(step)) this.add(operation);
    }
  }

  finish(): Wave[] {
    for (const operation of this.discards.splice(0)) this.pack(operation);
    return this.waves;
  }

  private add(operation: Operation): void {
    if (operation.kind === 'discard') return void this.discards.push(operation);
    if (operation.kind !== 'copy') this.finish();
    this.pack(operation);
  }

  private pack(operation: Operation): void {
    const claims = claimsOf(operation);
    const waitsFor = operation.follows === undefined ? claims : [...claims, `item ${operation.follows}`];
    const mixes = familyOf(operation) !== familyOf(this.waves.at(-1)?.[0]);
    if (this.weight >= WAVE_WEIGHT || mixes || waitsFor.some((claim) => this.claims.has(claim))) {
      this.waves.push([]);
      this.claims.clear();
      this.weight = 0;
    }
    this.waves.at(-1)?.push(operation);
    this.weight += weightOf(operation);
    for (const claim of claims) this.claims.add(claim);
  }

  private addPhase(operations: readonly Operation[]): void {
    if (operations.length === 0) return;
    this.finish();
    this.weight = Infinity;
    for (const operation of operations) this.add(operation);
    this.finish();
    this.weight = Infinity;
  }

  private async addMoves(steps: readonly (MoveStep | TransferStep)[]): Promise<void> {
    const real = steps.filter(({ from, to }) => from !== to);
    const operations = real.map(({ from, to, ...step }): MoveOperation => ({
      kind: 'move',
      from,
      to,
      ...this.common(step),
    }));
    const ordered = await orderMoves(operations, this.disk, () => `chard-${this.batch.id}-${this.newName()}`);
    for (const operation of ordered.plain) this.add(operation);
    this.addPhase(ordered.parking);
    await this.addPrunes(ordered.respelled, false);
    for (const { path } of ordered.respelled) this.respelled.add(path);
    for (const operation of ordered.moves) this.add(operation);
    if (ordered.parking.length > 0) this.weight = Infinity;
    for (const step of steps) if (step.from === step.to && step.rows) this.add({ kind: 'rows', ...this.common(step) });
  }

  private async addPrunes(steps: readonly Folder[], withClutter = true): Promise<void> {
    const distinct = new Map(steps.map((step) => [`${step.source}/${step.path}`, step]));
    const folders = [...distinct.values()].filter(({ path }) => !isRoot(path));
    for (const [, level] of [...groupBy(folders, ({ path }) => depthOf(path))].sort(([a], [b]) => b - a)) {
      if (withClutter) this.addPhase((await mapAll(level, (step) => this.clearing(step))).flat());
      this.addPhase(
        level.map(({ source, path, atomicGroup }) => ({ kind: 'prune', state: 'todo', source, path, atomicGroup })),
      );
    }
  }

  private async clearing({ source, path: clears }: Folder): Promise<Operation[]> {
    const disk = source === undefined ? this.disk : new DiskView(sourceOf(this.context, source));
    const clutter = (await disk.list(clears)).filter((entry) => isClutter(entry, this.context.library.config.clutter));
    return clutter.flatMap(({ name }): Operation[] => {
      const from = join(clears, name);
      const common = {
        ...this.common({}),
        from,
        to: trashPath(this.batch.id, join(source ? 'imported' : '', from)),
        clears,
      };
      if (source === undefined) return [{ kind: 'move', trash: true, ...common }];
      return [
        { kind: 'copy', mode: 'copy', moves: true, source, ...common },
        { kind: 'discard', source, ...common },
      ];
    });
  }

  private async withinBudget(step: WriteStep): Promise<WriteStep | ProduceStep> {
    const { data, ...rest } = step;
    const replaced = step.replace ? await versionAt(this.context.files, step.path).catch(() => undefined) : undefined;
    const cost = (this.kept.has(data) ? 0 : data.length) + (replaced?.size ?? 0);
    if (cost > 0 && this.batch.bytes + this.replacedBytes + cost > WRITE_BUDGET) {
      return { ...rest, kind: 'produce', produce: () => inPieces(data) };
    }
    this.replacedBytes += replaced?.size ?? 0;
    return step;
  }

  private operationsOf(step: Exclude<FileStep, MoveStep>): Operation[] {
    const common = this.common(step);
    switch (step.kind) {
      case 'rows':
        return step.rows.length > 0 ? [{ kind: 'rows', ...common }] : [];
      case 'records': {
        const records = checkedEdits(step.records);
        if (records.length > 0) return [{ kind: 'records', records, ...common }];
        return step.rows?.length ? [{ kind: 'rows', ...common }] : [];
      }
      case 'produce': {
        const { path, produce, replace: mayReplace, source, supersedes } = step;
        if (typeof produce !== 'function') {
          throw new ChardError(
            msg('no-producer', 'The step that makes "{path}" needs a function as its produce.', { path }),
          );
        }
        const producer = this.newName();
        this.context.journal.keepProducer(this.batch, producer, produce);
        return [{ kind: 'produce', path, producer, mayReplace, source, supersedes, ...common }];
      }
      case 'trash': {
        const { item, path, source } = step;
        if (source !== undefined) {
          const ends = { source, from: path, to: trashPath(this.batch.id, join('imported', path)) };
          return [
            { kind: 'copy', mode: 'copy', moves: true, ...ends, ...common },
            { kind: 'discard', state: 'todo', unit: common.unit, ...ends },
          ];
        }
        const rows = common.rows ?? (item === undefined ? undefined : this.context.library.removingItems([item]));
        return [{ kind: 'move', trash: true, from: path, to: trashPath(this.batch.id, path), ...common, rows }];
      }
      case 'write':
        return [{ kind: 'write', path: step.path, data: this.keep(step.data), mayReplace: step.replace, ...common }];
      case 'tags': {
        const { path, tags, scrub, expected } = step;
        const pictures = step.pictures?.map((picture) => ({ ...picture, data: this.keep(picture.data) }));
        const cover = step.cover && this.keep(step.cover);
        return [{ kind: 'tags', path, tags, scrub, expected, pictures, cover, ...common }];
      }
      case 'relink': {
        const { path, origin, copied, codePage, links } = step;
        return [{ kind: 'relink', path, origin, copied, codePage, links, ...common }];
      }
      case 'transfer': {
        const { source, from, to, mode } = step;
        if (mode !== 'move') return [{ kind: 'copy', mode, source, from, to, ...common }];
        return [
          { kind: 'copy', mode: 'copy', moves: true, source, from, to, ...common },
          { kind: 'discard', state: 'todo', unit: common.unit, source, from, to },
        ];
      }
      default:
        throw new ChardError(
          msg('unknown-step', 'A plan cannot hold a step of the kind "{kind}".', { kind: String((step as Step).kind) }),
        );
    }
  }

  private common({ item, artOf, follows, rows }: Partial<Pick<FileStep, 'item' | 'artOf' | 'follows' | 'rows'>>) {
    const unit = item === undefined ? this.newName() : `item ${item}`;
    return { state: 'todo' as const, unit, item, artOf, follows, rows: rows && [...rows] };
  }

  /** A cover that many tracks share is stored once. */
  private keep(bytes: Uint8Array): string {
    const known = this.kept.get(bytes);
    if (known) return known;
    const name = `data.${this.newName()}`;
    this.kept.set(bytes, name);
    this.context.journal.keep(this.batch, name, bytes);
    return name;
  }

  /** Unique within the batch, which may hold earlier plans. */
  private newName(): string {
    return `${this.batch.waves}-${++this.names}`;
  }
}

/** Breaks steps into waves of operations, and hands the journal the bytes that they carry. */
export async function compile(steps: readonly Step[], context: ChangeContext, batch: BatchRecord): Promise<Wave[]> {
  const compiler = new Compiler(context, batch);
  for (const group of groupSteps(steps)) await compiler.addGroup(group);
  return compiler.finish();
}
