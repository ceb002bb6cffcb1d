import { groupBy } from '../util/group-by.js';
import { dirname, extension, foldPath, join } from '../util/path.js';
import type { DiskView } from './disk.js';
import { lineOf, mapAll } from './helpers.js';
import type { MoveOperation } from './operations.js';

export interface OrderedMoves {
  /** Those that need no temporary name and follow no track. Going first, they keep the atomic groups close together. */
  plain: MoveOperation[];
  /** To temporary names. */
  parking: MoveOperation[];
  /** Folders to remove once those are done, so that they can be made again in another spelling. */
  respelled: { path: string; atomicGroup?: string }[];
  /** The rest, each after the move that frees its destination. */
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

/** How many moves must come before each. A cycle is cut by adding one of its moves to `parked`. */
function levelsOf(moves: readonly MoveOperation[], parked: Set<MoveOperation>): Map<MoveOperation, number> {
  const bySource = groupBy(moves, ({ from }) => foldPath(from));
  const levels = new Map<MoveOperation, number>();
  for (const first of moves) {
    // Not recursive: a chain may be as long as the library.
    const trail = levels.has(first) ? [] : [first];
    const onTrail = new Set(trail);
    for (let move = trail.at(-1); move; move = trail.at(-1)) {
      const blockers = (bySource.get(foldPath(move.to)) ?? []).filter((other) => !parked.has(other));
      const next = blockers.find((other) => !levels.has(other));
      if (!next) {
        levels.set(move, Math.max(-1, ...blockers.map((other) => levels.get(other) ?? 0)) + 1);
        onTrail.delete(move);
        trail.pop();
      } else if (onTrail.has(next)) {
        parked.add(next);
      } else {
        onTrail.add(next);
        trail.push(next);
      }
    }
  }
  return levels;
}

/** Gives one atomic group to each parked move and to all that share a place with it, however indirectly. */
function formAtomicGroups(
  moves: readonly MoveOperation[],
  parked: ReadonlySet<MoveOperation>,
  placeOf: (path: string) => string,
  newName: () => string,
): void {
  const ends = moves.flatMap((move) => [move.from, move.to].map((path) => ({ move, place: placeOf(path) })));
  const byPlace = groupBy(ends, ({ place }) => place);
  for (const first of parked) {
    if (first.atomicGroup) continue;
    const atomicGroup = newName();
    const members = new Set([first]);
    for (const member of members) {
      member.atomicGroup = atomicGroup;
      for (const place of [placeOf(member.from), placeOf(member.to)]) {
        for (const { move } of byPlace.get(place) ?? []) members.add(move);
        byPlace.delete(place);
      }
    }
  }
}

/** Turns moves that are meant to happen at once into ones that can happen in turn. */
export async function orderMoves(
  moves: readonly MoveOperation[],
  disk: DiskView,
  newName: () => string,
): Promise<OrderedMoves> {
  const destinations = moves.map(({ to }) => to);
  const folders = new Set([...(await respelledFolders(destinations, disk))].map(foldPath));
  const respelledAbove = (path: string): string | undefined =>
    folders.size > 0 ? lineOf(dirname(path)).findLast((folder) => folders.has(foldPath(folder))) : undefined;
  const parked = new Set(moves.filter(({ from }) => respelledAbove(from)));
  const levels = levelsOf(moves, parked);
  if (parked.size > 0) formAtomicGroups(moves, parked, (path) => foldPath(respelledAbove(path) ?? path), newName);

  const respelled = [...parked].flatMap(({ from, atomicGroup }) => {
    const line = lineOf(dirname(from));
    return line.slice(0, line.indexOf(respelledAbove(from) ?? '') + 1).map((path) => ({ path, atomicGroup }));
  });
  const parking = [...parked].map((move): MoveOperation => {
    // The extension stays, as Chromium reads a whole file to give it another.
    const temporary = join(dirname(respelledAbove(move.from) ?? move.from), newName() + extension(move.from));
    const leg = { ...move, to: temporary, parks: true, rows: undefined };
    Object.assign(move, { origin: move.from, from: temporary });
    return leg;
  });
  const rank = (move: MoveOperation): number =>
    (move.follows === undefined ? 0 : moves.length) + (levels.get(move) ?? 0);
  const ranked = moves.toSorted((a, b) => rank(a) - rank(b));
  const isPlain = ({ atomicGroup, follows }: MoveOperation): boolean => !atomicGroup && follows === undefined;
  return { plain: ranked.filter(isPlain), parking, respelled, moves: ranked.filter((move) => !isPlain(move)) };
}
