import { msg } from '../../i18n/message.js';
import { crc } from '../binary/crc.js';
import { readSpan, type Span } from '../binary/source.js';
import type { Piece } from '../container.js';
import { TagError } from '../errors.js';
import type { Rewrite } from '../types.js';
import { deltaAgainst } from './delta.js';
import { readPatch, writePatch, type Fingerprint } from './patch-format.js';
import { assemble, carriedIn, isCarried, place, type Placed } from './pieces.js';

/** So much of each end of a carried run counts towards a fingerprint: trailing tags lie there. */
const EDGE = 8 * 1024;
const READ_AT_ONCE = 4 * 1024 * 1024;

async function checksumOf(file: Blob, skipped: readonly Span[]): Promise<number> {
  let [checksum, at] = [1, 0];
  for (const { start, end } of [...skipped, { start: file.size, end: file.size }]) {
    for (; at < start; at += READ_AT_ONCE)
      checksum = crc(await readSpan(file, at, Math.min(start, at + READ_AT_ONCE)), checksum);
    at = end;
  }
  return checksum;
}

async function fingerprint(file: Blob, carried: readonly Span[]): Promise<Fingerprint> {
  const skipped = carried
    .map(({ start, end }) => ({ start: start + EDGE, end: end - EDGE }))
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.start - b.start);
  return { size: file.size, skipped, checksum: await checksumOf(file, skipped) };
}

const matches = async (file: Blob, { size, skipped, checksum }: Fingerprint): Promise<boolean> =>
  file.size === size && (await checksumOf(file, skipped)) === checksum;

/** Given the pieces of `file` that make a new one, the pieces of that new one that make `file`. */
async function invert(file: Blob, pieces: readonly Piece[]): Promise<Piece[]> {
  const placed = place(pieces);
  const describe = deltaAgainst(placed.filter((entry): entry is Placed<Uint8Array> => !isCarried(entry.piece)));
  // A patch can leave thousands of small gaps in one tag block, so they are read through one buffer.
  let buffer: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array(0) };
  const inverse: Piece[][] = [];
  let restored = 0;
  const fillTo = async (end: number): Promise<void> => {
    if (end <= restored) return;
    if (end > buffer.start + buffer.bytes.length) {
      const reach = Math.max(end, Math.min(file.size, restored + 8 * EDGE));
      buffer = { start: restored, bytes: await readSpan(file, restored, reach) };
    }
    inverse.push(describe(buffer.bytes.subarray(restored - buffer.start, end - buffer.start)));
    restored = end;
  };
  for (const { piece, at } of carriedIn(placed).sort((a, b) => a.piece.start - b.piece.start)) {
    if (piece.end <= restored) continue;
    await fillTo(piece.start);
    const renumber = piece.renumber && { serial: piece.renumber.serial, by: -piece.renumber.by };
    inverse.push([{ start: at + restored - piece.start, end: at + piece.end - piece.start, renumber }]);
    restored = piece.end;
  }
  await fillTo(file.size);
  return inverse.flat();
}

/** The patch that turns `data`, which is `pieces` assembled, back into `file`. */
export async function reversePatch(file: Blob, pieces: readonly Piece[], data: Blob): Promise<Uint8Array> {
  const carried = carriedIn(place(pieces));
  const [from, to, inverse] = await Promise.all([
    fingerprint(
      data,
      carried.map(({ piece, at }) => ({ start: at, end: at + piece.end - piece.start })),
    ),
    fingerprint(
      file,
      carried.map(({ piece }) => piece),
    ),
    invert(file, pieces),
  ]);
  return writePatch({ from, to, pieces: inverse });
}

export const patchFits = (file: Blob, patch: Uint8Array): Promise<boolean> => matches(file, readPatch(patch).from);

export async function applyPatch(file: Blob, patch: Uint8Array): Promise<Rewrite> {
  const { from, to, pieces } = readPatch(patch);
  if (!(await matches(file, from)))
    throw new TagError(msg('changed', 'the file has changed since its tags were written'));
  const data = await assemble(file, pieces);
  if (!(await matches(data, to)))
    throw new TagError(msg('unverified', 'its undo record does not give back the old file'));
  return { data, undo: writePatch({ from: to, to: from, pieces: await invert(file, pieces) }) };
}
