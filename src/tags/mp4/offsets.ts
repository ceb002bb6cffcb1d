import { msg } from '../../i18n/message.js';
import { bigEndian, readBE } from '../binary/bytes.js';
import { TagError } from '../errors.js';
import { atomsIn, type Atom } from './atoms.js';

const PARENTS = new Set(['moov', 'trak', 'mdia', 'minf', 'stbl', 'moof', 'traf', 'mfra']);
const DEEPEST = 6;

/** A place in an atom that holds a position in the file. */
type Visit = (at: number, width: number) => void;

function visitTable(bytes: Uint8Array, { type, body, end }: Atom, visit: Visit): void {
  const table = (countAt: number, first: number, stride: number, width: number): void => {
    const count = readBE(bytes, countAt, 4);
    if (countAt + 4 + count * stride > end)
      throw new TagError(msg('damaged', 'its {type} table overruns its atom', { type }));
    for (let n = 0; n < count; n++) visit(countAt + 4 + first + n * stride, width);
  };
  const width = bytes[body] === 1 ? 8 : 4;
  if (type === 'stco') table(body + 4, 0, 4, 4);
  else if (type === 'co64') table(body + 4, 0, 8, 8);
  else if (type === 'tfhd' && readBE(bytes, body, 4) & 1) visit(body + 8, 8);
  else if (type === 'tfra') {
    const sizes = readBE(bytes, body + 8, 4);
    table(body + 12, width, 2 * width + 3 + (sizes & 3) + ((sizes >> 2) & 3) + ((sizes >> 4) & 3), width);
  } else if (type === 'saio') throw new TagError(msg('unsupported', 'its audio is encrypted'));
}

function visitOffsets(bytes: Uint8Array, atoms: readonly Atom[], visit: Visit, depth = 0): void {
  for (const atom of atoms) {
    if (!PARENTS.has(atom.type)) visitTable(bytes, atom, visit);
    else if (depth < DEEPEST) visitOffsets(bytes, atomsIn(bytes, atom.body, atom.end), visit, depth + 1);
  }
}

/** Every position in the file that a `moov`, `moof` or `mfra` atom holds. */
export function offsetsIn(atom: Uint8Array): number[] {
  const offsets: number[] = [];
  visitOffsets(atom, atomsIn(atom), (at, width) => offsets.push(readBE(atom, at, width)));
  return offsets;
}

/** Adds `by` to those at or after `from`, in place. */
export function shiftOffsets(atom: Uint8Array, from: number, by: number): void {
  visitOffsets(atom, atomsIn(atom), (at, width) => {
    const offset = readBE(atom, at, width);
    if (offset >= from) atom.set(bigEndian(offset + by, width), at);
  });
}
