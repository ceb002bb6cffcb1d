import { msg, type Message } from '../../i18n/message.js';
import { groupBy } from '../../util/group-by.js';
import { basename, dirname, foldPath, join, relativeTo } from '../../util/path.js';
import type { DiskView } from '../../changes/disk.js';
import { isInside, lineOf, mapAll } from '../../changes/helpers.js';
import { respelledFolders } from '../../changes/order-moves.js';
import type { MoveStep, Note } from '../../changes/types.js';
import type { FolderIndex } from './folder-index.js';

const held = ({ from, item }: MoveStep, reason: Message): Note => ({
  level: item === undefined ? 'warning' : 'held',
  path: from,
  item,
  ...reason,
});

/** An earlier move numbered it, as in `Title.1.mp3`. While the plain name is in use, it is in its place. */
const isNumbered = ({ from, to, item }: MoveStep): boolean =>
  item !== undefined && from.replace(/\.\d+(?=\.[^./]+$)/, '') === to;

/** Drops the moves that `reasonAgainst` refuses, and says why. */
export async function withoutRefused(
  steps: readonly MoveStep[],
  notes: Note[],
  reasonAgainst: (step: MoveStep) => Promise<Message | undefined>,
): Promise<MoveStep[]> {
  const reasons = await mapAll(steps, reasonAgainst);
  return steps.filter((step, n) => {
    const reason = reasons[n];
    if (reason) notes.push(held(step, reason));
    return !reason;
  });
}

/** The path of what is in the way on disk, judged as a disk that ignores case would. */
export async function obstaclesTo(path: string, disk: DiskView): Promise<string[]> {
  const folder = await disk.spell(dirname(path));
  const isThere = folder.base === folder.path;
  const first = isThere
    ? join(folder.path, basename(path))
    : lineOf(folder.path).find((above) => dirname(above) === folder.base);
  const entries = first === undefined ? [] : await disk.namesakes(first);
  return entries.filter(({ kind }) => isThere || kind === 'file').map(({ name }) => join(folder.base, name));
}

/** Keeps the moves whose destinations are free, or are freed by a move that is kept. */
export async function withFreeDestinations(
  steps: MoveStep[],
  disk: DiskView,
  notes: Note[],
  copy: boolean,
): Promise<MoveStep[]> {
  const obstacles = await mapAll(steps, ({ to }) => obstaclesTo(to, disk));
  const blocked = groupBy(
    steps.flatMap((step, n) => (obstacles[n] ?? []).map((path) => ({ step, path }))),
    ({ path }) => path,
  );
  const leaving = new Set(copy ? [] : steps.map(({ from }) => from));
  const dropped = new Set<MoveStep>();
  const staying = [...blocked.keys()].filter((path) => !leaving.has(path));
  const drop = (step: MoveStep, reason: Message): void => {
    if (dropped.has(step)) return;
    dropped.add(step);
    if (copy || !isNumbered(step)) notes.push(held(step, reason));
    staying.push(step.from);
  };
  for (const [first, ...rest] of groupBy(steps, ({ to }) => foldPath(to)).values()) {
    for (const step of rest) {
      const { from, to } = step;
      drop(step, msg('collides', '"{from}" stays, as "{other}" is going to "{to}".', { from, other: first!.from, to }));
    }
  }
  for (const path of staying) {
    for (const { step } of blocked.get(path) ?? [])
      drop(step, msg('taken', '"{from}" stays, as "{path}" is in its way.', { from: step.from, path }));
  }
  return steps.filter((step) => !dropped.has(step));
}

/**
 * Where the disk ignores case, a folder gets its new spelling by being emptied and made again. So all that it holds
 * must move; and if a track stays in it, so does its name.
 */
export async function withRespelledFolders(
  steps: MoveStep[],
  disk: DiskView,
  index: FolderIndex,
  notes: Note[],
  copy: boolean,
): Promise<MoveStep[]> {
  const respelled = await respelledFolders(
    steps.map(({ to }) => to),
    disk,
  );
  const leaving = new Set(copy ? [] : steps.map(({ from }) => from));
  if (respelled.size === 0) return steps;
  const folded = new Set([...respelled].map(foldPath));
  const byFolder = groupBy(steps, ({ to }) => lineOf(foldPath(dirname(to))).findLast((above) => folded.has(above)));
  const carried: MoveStep[] = [];
  for (const folder of respelled) {
    const arrivals = byFolder.get(foldPath(folder)) ?? [];
    const tree = await disk.tree(folder);
    const left = tree.filter(({ path, kind }) => kind === 'file' && !leaving.has(path)).map(({ path }) => path);
    const parents = new Set(tree.map(({ path }) => dirname(path)));
    const hasEmptyFolder =
      tree.length === 0 || tree.some(({ path, kind }) => kind === 'directory' && !parents.has(path));
    const wanted = lineOf(dirname(arrivals[0]?.to ?? '')).find((above) => foldPath(above) === foldPath(folder));
    const agree = wanted !== undefined && arrivals.every(({ to }) => isInside(wanted, to));
    if (agree && !copy && !hasEmptyFolder && !left.some((path) => index.isTrack(path))) {
      for (const from of left) {
        carried.push({ kind: 'move', from, to: join(wanted, relativeTo(folder, from)), artOf: index.artOwner(from) });
      }
      continue;
    }
    notes.push({
      level: 'info',
      path: folder,
      ...msg(
        'keeps-spelling',
        'The folder "{folder}" keeps its spelling: this disk ignores case, and not all that it holds is moving.',
        { folder },
      ),
    });
    for (const step of arrivals) step.to = join((await disk.spell(dirname(step.to))).path, basename(step.to));
  }
  return [...steps.filter(({ from, to }) => from !== to), ...carried];
}
