// Keeps runs and recovery off a disk that is away. `presence.ts` says when one is.
import { dirname, foldPath, isAbsolute, join } from '../util/path.js';
import { versionAt, type ChangeContext } from './actions/action.js';
import { DiskView } from './disk.js';
import { lineOf, mapAll } from './helpers.js';
import { isOnDisk, resultOf, type Operation } from './operations.js';
import { absenceOf, DiskAwayError, Presence, type Absence } from './presence.js';
import type { Step } from './types.js';

type Context = Pick<ChangeContext, 'library' | 'files'>;

/** The file that a step needs and the one that it makes, where those are not in an attached folder. */
interface Ends {
  needs?: string;
  makes?: string;
}

function endsOf(step: Step | Operation, forward: boolean, { library }: Context): Ends {
  const isOwn = !('source' in step) || step.source === undefined;
  switch (step.kind) {
    case 'move':
      return forward ? { needs: step.from, makes: step.to } : { needs: step.to, makes: step.from };
    case 'transfer':
    case 'copy':
      return forward ? { needs: isOwn ? step.from : undefined, makes: step.to } : { needs: step.to };
    case 'discard':
      return { needs: step.to, makes: isOwn && !forward ? step.from : undefined };
    case 'trash':
      return isOwn ? { needs: step.path } : {};
    case 'tags':
      return { needs: (step.item === undefined ? undefined : library.item(step.item)?.path) ?? step.path };
    case 'write':
    case 'produce':
      if (!isOwn) return {};
      return forward ? { makes: step.path } : { needs: step.path };
    case 'relink':
      return forward ? {} : { needs: step.path };
    case 'prune':
      return isOwn && !forward ? { makes: join(step.path, '.') } : {};
    default:
      return {};
  }
}

function refuse(absences: readonly (Absence | undefined)[]): void {
  const absence = absences.find(Boolean);
  if (absence) throw new DiskAwayError(absence);
}

const onePerFolder = (paths: Iterable<string>): string[] => [
  ...new Map([...paths].map((path) => [dirname(path), path])).values(),
];

const foldersOf = (ends: readonly Ends[]): string[] =>
  ends.flatMap(({ needs, makes }) => [needs, makes].flatMap((path) => (path === undefined ? [] : dirname(path))));

/** One for each run. Each check throws a DiskAwayError. */
export class DiskGuard {
  /** The files that were there when the run began. */
  private readonly seen = new Set<string>();
  /** The last file that the run put in place. */
  private witness: string | undefined;

  constructor(private readonly context: Context) {}

  async beforePlan(steps: readonly Step[], disk: DiskView): Promise<void> {
    const ends = steps.map((step) => endsOf(step, true, this.context));
    const presence = new Presence(this.context);
    refuse(await this.absences(ends, presence, disk, false));
    await presence.noteDisks(foldersOf(ends));
  }

  /** `left` is what the run has to do of `all`, in its order. */
  async beforeReplay(all: readonly Operation[], left: readonly Operation[], forward: boolean): Promise<void> {
    const { context } = this;
    const acting = left.filter((operation) => forward || !operation.idle);
    const ends = acting.map((operation) => endsOf(operation, forward, context));
    const isInside = ends.some(({ needs, makes }) => [needs, makes].some((path) => path && !isAbsolute(path)));
    const hasRun = all.some((operation) => isOnDisk(operation) && operation.state !== 'todo');
    // Also when no track is left in it.
    if (isInside && hasRun && !(await context.files.stat('')))
      throw new DiskAwayError(absenceOf('', 'missing', context));

    const presence = new Presence(context);
    const pruned = new Set(all.flatMap((one) => (one.kind === 'prune' ? [foldPath(one.path)] : [])));
    const absences = await this.absences(ends, presence, new DiskView(context.files), !forward);
    refuse(
      absences.filter((absence) => absence && (forward || absence.isCertain || !pruned.has(foldPath(absence.folder)))),
    );
    await presence.noteDisks(foldersOf(ends));
    if (forward) return;
    // The batch took every track from here, so only it can tell: it would have removed a folder that it left empty.
    const remade = acting.flatMap((one) => (one.kind === 'prune' && one.source === undefined ? [one] : []));
    const parents = new Set(remade.filter(({ atomicGroup }) => !atomicGroup).map(({ path }) => dirname(path)));
    // Or one that was to get a file which is not there.
    const unfilled = all.flatMap((one) => (one.state === 'done' ? [] : lineOf(dirname(resultOf(one) ?? ''))));
    for (const folder of unfilled) pruned.add(foldPath(folder));
    const emptied = await mapAll(parents, async (folder) => {
      if (!folder || isAbsolute(folder) || pruned.has(foldPath(folder)) || !(await context.files.stat(folder)))
        return undefined;
      return (await presence.isBare(folder)) ? absenceOf(folder, 'empty', context) : undefined;
    });
    refuse(emptied);
  }

  /** Whether the disk that the last wave wrote to has gone since. */
  async beforeWave(): Promise<void> {
    const { witness } = this;
    if (witness !== undefined) await this.refuseLoss([witness]);
  }

  afterWave(arrivals: readonly Operation[]): void {
    const last = arrivals.findLast((one) => isOnDisk(one) && one.item !== undefined && !one.idle);
    this.witness = last?.item === undefined ? undefined : this.context.library.item(last.item)?.path;
  }

  /** For operations that failed, or found nothing to do: perhaps their files went with their disk. */
  async afterMisses(operations: readonly Operation[], forward: boolean): Promise<void> {
    const paths = operations.flatMap((operation) => endsOf(operation, forward, this.context).needs ?? []);
    await this.refuseLoss(paths.filter((path) => this.seen.has(path)));
  }

  private async refuseLoss(paths: readonly string[]): Promise<void> {
    const presence = new Presence(this.context);
    const absences = await mapAll(onePerFolder(paths), async (path) =>
      (await this.context.files.stat(path).catch(() => true)) ? undefined : presence.of(path, { cautious: true }),
    );
    refuse(absences);
  }

  private async absences(ends: readonly Ends[], presence: Presence, disk: DiskView, isUndo: boolean) {
    const [needed, made] = [new Set<string>(), new Set<string>()];
    for (const { needs, makes } of ends) {
      if (needs !== undefined && !made.has(needs)) needed.add(needs);
      if (makes !== undefined) made.add(makes);
    }
    const unseen: string[] = [];
    await mapAll(needed, async (path) => {
      // A folder that cannot be read fails its own steps when they run.
      if (await disk.find(path).catch(() => !isAbsolute(path))) this.seen.add(path);
      else unseen.push(path);
    });
    const absences = [
      await mapAll(onePerFolder(unseen), (path) => presence.of(path, { cautious: true })),
      await mapAll(onePerFolder(made), (path) => presence.of(path, { cautious: isUndo })),
    ].flat();
    // A file in the trash proves the music folder, though that may be all that it holds.
    const isProven = [...this.seen].some((path) => !isAbsolute(path));
    return absences.filter((absence) => !isProven || absence?.folder !== '');
  }
}

/** Throws unless the disk can say what became of these operations, which were cut short. */
export async function requireDisksOf(
  operations: readonly Operation[],
  context: Context,
  wave = operations,
): Promise<void> {
  // The wave's rows lag behind their files, and so prove nothing.
  const presence = new Presence(context, new Set(wave.flatMap(({ item }) => item ?? [])));
  const isThere = async (path: string | undefined): Promise<boolean> =>
    path !== undefined && (await versionAt(context.files, path)) !== undefined;
  /** For a folder that held something when the operation began. */
  const vanished = async (folder: string): Promise<Absence | undefined> => {
    const { base = '', missing } = await presence.reach(folder);
    if (await presence.isBare(base))
      return absenceOf(base, (await context.files.stat(base)) ? 'empty' : 'missing', context);
    return missing === undefined ? undefined : absenceOf(missing, 'missing', context);
  };

  const absenceFor = async (operation: Operation): Promise<Absence | undefined> => {
    if (operation.kind === 'prune' || operation.noEffect) return undefined;
    const forward = operation.pending !== 'undone';
    const { needs, makes } = endsOf(operation, forward, context);
    if (await isThere(makes)) return undefined;
    const unmounted = makes === undefined ? undefined : await presence.ofMount(dirname(makes));
    if (unmounted) return unmounted;
    if (needs !== undefined && !(await isThere(needs))) {
      // No step but these takes its file away.
      const removes = !forward && ['copy', 'write', 'produce'].includes(operation.kind);
      if (!removes) return operation.kind === 'copy' ? presence.of(operation.to) : vanished(dirname(needs));
      if (!isAbsolute(needs) && !(await context.files.stat(''))) return absenceOf('', 'missing', context);
      return presence.of(needs, { cautious: true });
    }
    const absence = makes === undefined ? undefined : await presence.of(makes);
    return absence?.folder === '' && needs !== undefined && !isAbsolute(needs) ? undefined : absence;
  };
  refuse(await mapAll(operations, absenceFor));
}
