import { dirname, extension, foldPath, join } from '../platform/path.js';
import type { DiskView } from './disk.js';
import { groupBy, lineOf, mapAll } from './helpers.js';
import type { MoveOperation } from './operations.js';

export interface OrderedMoves {
  /** To temporary names. */
  parking: MoveOperation[];
  /** Folders to remove once those are done, so that they can be made again in another spelling. */
  respelled: string[];
  /** Each after the move that frees its destination. */
  moves: MoveOperation[];
}

/** The folders on disk that these destinations spell in another way, which the disk takes for the same. */
export async function respelledFolders(destinations: Iterable<string>, disk: DiskView): Promise<Set<string>> {
  const folders = new Set([...destinations].map(dirname));
  const found = await mapAll(folders, async (folder) => {
    const asked = lineOf(folder);
    return lineOf((await disk.spell(folder)).path).findLast((present, n) => present !== asked[n]) ?? [];
  });
  return new Set(found.flat());
}

/** How many moves must come before each. A cycle is cut by parking one of its files, and is tied into a knot. */
function levelsOf(
  moves: readonly MoveOperation[],
  parked: Set<MoveOperation>,
  newName: () => string,
): Map<MoveOperation, number> {
  const bySource = groupBy(moves, ({ from }) => foldPath(from));
  const levels = new Map<MoveOperation, number>();
  const blockersOf = ({ to }: MoveOperation): MoveOperation[] =>
    (bySource.get(foldPath(to)) ?? []).filter((other) => !parked.has(other));
  for (const first of moves) {
    // Not recursive: a chain may be as long as the library.
    const trail = levels.has(first) ? [] : [first];
    const onTrail = new Set(trail);
    for (let move = trail.at(-1); move; move = trail.at(-1)) {
      const blockers = blockersOf(move);
      const next = blockers.find((other) => !levels.has(other));
      if (!next) {
        levels.set(move, Math.max(-1, ...blockers.map((other) => levels.get(other) ?? 0)) + 1);
        onTrail.delete(move);
        trail.pop();
      } else if (onTrail.has(next)) {
        parked.add(next);
        const knot = newName();
        for (const member of trail.slice(trail.indexOf(next))) member.knot = knot;
      } else {
        onTrail.add(next);
        trail.push(next);
      }
    }
  }
  return levels;
}

/** Turns moves that are meant to happen at once into ones that can happen in turn. */
export async function orderMoves(
  moves: readonly MoveOperation[],
  disk: DiskView,
  newName: () => string,
): Promise<OrderedMoves> {
  const folders = await respelledFolders(
    moves.map(({ to }) => to),
    disk,
  );
  const respelledAbove = ({ from }: MoveOperation): string | undefined =>
    folders.size > 0 ? lineOf(dirname(from)).findLast((folder) => folders.has(folder)) : undefined;
  const parked = new Set(moves.filter(respelledAbove));
  const respelled = [...parked].flatMap((move) => {
    const line = lineOf(dirname(move.from));
    return line.slice(0, line.indexOf(respelledAbove(move) ?? '') + 1);
  });
  const levels = levelsOf(moves, parked, newName);

  const parking = [...parked].map((move): MoveOperation => {
    // The extension stays, as Chromium reads a whole file to give it another.
    const name = newName();
    const temporary = join(dirname(respelledAbove(move) ?? move.from), name + extension(move.from));
    move.knot ??= name;
    const leg = { ...move, to: temporary, parks: true, rows: undefined };
    Object.assign(move, { origin: move.from, from: temporary });
    return leg;
  });
  const rank = (move: MoveOperation): number =>
    (move.follows === undefined ? 0 : moves.length) + (levels.get(move) ?? 0);
  return { parking, respelled: [...new Set(respelled)], moves: moves.toSorted((a, b) => rank(a) - rank(b)) };
}
