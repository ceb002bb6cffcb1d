import type { Column } from '../engine/column.js';
import { pick } from '../engine/pick.js';
import type { Mirror } from '../library/contracts/mirror.js';
import { PathIndex, hashPath } from './path-index.js';

/** By code. A column's dictionary only grows, so these stay right. */
const knownHashes = new WeakMap<Column, number[]>();

/** What is in the music folder now, by the library's account. */
export interface Residents {
  /** The ids of the tracks at a path; 0 stands for a file that is no track. */
  at(path: string): number[];
  mayHold(hash: number): boolean;
}

export function findResidents(mirror: Mirror, occupied: Iterable<string> = []): Residents {
  const column = mirror.column('item', 'path', { stored: true });
  const paths = column.texts();
  const hashOfCode = knownHashes.get(column) ?? [];
  knownHashes.set(column, hashOfCode);
  while (hashOfCode.length < paths.length) hashOfCode.push(hashPath(paths[hashOfCode.length]!));

  const rows = mirror.liveRows('item');
  const ids = mirror.idsOf('item', rows);
  const codes = pick(column.codes(), rows);
  const others = [...occupied];
  const hashes = new Int32Array(codes.length + others.length);
  hashes.set(pick(hashOfCode, codes));
  hashes.set(
    others.map((path) => hashPath(path)),
    codes.length,
  );
  const index = new PathIndex(hashes, (entry) =>
    entry < codes.length ? paths[codes[entry]!]! : others[entry - codes.length]!,
  );
  return { at: (path) => index.find(path).map((entry) => ids[entry] ?? 0), mayHold: (hash) => index.mayHold(hash) };
}
