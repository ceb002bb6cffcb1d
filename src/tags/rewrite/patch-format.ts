// Patches are kept in users' histories: a change to this layout needs a new FORMAT, and the old one must still read.

import { msg } from '../../i18n/message.js';
import { concat, Cursor, littleEndian } from '../binary/bytes.js';
import type { Span } from '../binary/source.js';
import type { Piece } from '../container.js';
import { TagError } from '../errors.js';
import { isCarried } from './pieces.js';

const FORMAT = 1;
const [LITERAL, COPY, RENUMBER] = [0, 1, 2];
const OFFSET = 6;

/** Tells one state of a file from another without reading its audio. */
export interface Fingerprint {
  size: number;
  /** In ascending order. */
  skipped: Span[];
  checksum: number;
}

export interface Patch {
  from: Fingerprint;
  to: Fingerprint;
  pieces: Piece[];
}

const offsets = (...numbers: number[]): Uint8Array[] => numbers.map((number) => littleEndian(number, OFFSET));

const writeFingerprint = ({ size, checksum, skipped }: Fingerprint): Uint8Array[] => [
  ...offsets(size, checksum, skipped.length),
  ...skipped.flatMap(({ start, end }) => offsets(start, end)),
];

function writePiece(piece: Piece): Uint8Array[] {
  if (!isCarried(piece)) return piece.length > 0 ? [Uint8Array.of(LITERAL), ...offsets(piece.length), piece] : [];
  const { start, end, renumber } = piece;
  if (!renumber) return [Uint8Array.of(COPY), ...offsets(start, end)];
  return [Uint8Array.of(RENUMBER), ...offsets(start, end, renumber.serial, renumber.by >>> 0)];
}

export const writePatch = ({ from, to, pieces }: Patch): Uint8Array =>
  concat([Uint8Array.of(FORMAT), ...writeFingerprint(from), ...writeFingerprint(to), ...pieces.flatMap(writePiece)]);

export function readPatch(bytes: Uint8Array): Patch {
  if (bytes[0] !== FORMAT) throw new TagError(msg('unsupported', 'its undo record is from a newer version of Chard'));
  const cursor = new Cursor(bytes, 1);
  const number = (): number => cursor.le(OFFSET);
  const span = (): Span => ({ start: number(), end: number() });
  const fingerprint = (): Fingerprint => {
    const print: Fingerprint = { size: number(), checksum: number(), skipped: [] };
    for (let count = number(); count > 0; count--) print.skipped.push(span());
    return print;
  };
  const patch: Patch = { from: fingerprint(), to: fingerprint(), pieces: [] };
  while (cursor.left > 0) {
    const kind = cursor.le(1);
    if (kind === LITERAL) patch.pieces.push(cursor.take(number()));
    else patch.pieces.push(kind === COPY ? span() : { ...span(), renumber: { serial: number(), by: number() | 0 } });
  }
  return patch;
}
