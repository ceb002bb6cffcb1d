import type { Column } from '../engine/column.js';
import type { Mirror } from '../engine/types.js';
import { PathIndex, hashPath } from './path-index.js';

/** By code. A column's dictionary only grows, so these stay right. */
const knownHashes = new WeakMap<Column, number[]>();

/** The ids of the tracks that are now at a path; 0 stands for a file that is no track. */
export type Residents = (path: string, hash?: number) => number[];

export function findResidents(mirror: Mirror, occupied: Iterable<string> = []): Residents {
  const column = mirror.column('item', 'path', { stored: true });
  const paths = column.texts();
  const hashOfCode = knownHashes.get(column) ?? [];
  knownHashes.set(column, hashOfCode);
  while (hashOfCode.length < paths.length) hashOfCode.push(hashPath(paths[hashOfCode.length]!));

  const rows = mirror.liveRows('item');
  const ids = mirror.idsOf('item', rows);
  const codeOfRow = column.codes();
  const codes = rows.map((row) => codeOfRow[row]!);
  const others = [...occupied];
  const hashes = new Int32Array(codes.length + others.length);
  hashes.set(codes.map((code) => hashOfCode[code]!));
  hashes.set(others.map(hashPath), codes.length);
  const index = new PathIndex(hashes, (entry) =>
    entry < codes.length ? paths[codes[entry]!]! : others[entry - codes.length]!,
  );
  return (path, hash) => index.find(path, hash).map((entry) => ids[entry] ?? 0);
}
