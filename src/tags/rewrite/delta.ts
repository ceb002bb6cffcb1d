import type { Piece } from '../container.js';
import type { Placed } from './pieces.js';

/** Shorter matches are not worth a piece of their own. */
const BLOCK = 64;
const MULTIPLIER = 0x01000193;
const OUTGOING = Array.from({ length: BLOCK }).reduce<number>((power) => Math.imul(power, MULTIPLIER), 1);

function hashAt(bytes: Uint8Array, start: number): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at++) hash = (Math.imul(hash, MULTIPLIER) + bytes[at]!) | 0;
  return hash;
}

/**
 * Makes a function that describes bytes as runs of `known` where it can, in the manner of rsync. A cover that an edit
 * merely shifted then costs a patch a few bytes.
 */
export function deltaAgainst(known: readonly Placed<Uint8Array>[]): (bytes: Uint8Array) => Piece[] {
  // Positions in the file, under keys cut to 30 bits so that neither needs an object.
  const blocks = new Map<number, number>();
  for (const { piece, at } of known) {
    for (let offset = 0; offset + BLOCK <= piece.length; offset += BLOCK) {
      const key = hashAt(piece, offset) >>> 2;
      if (!blocks.has(key)) blocks.set(key, at + offset);
    }
  }
  return (bytes) => {
    const pieces: Piece[] = [];
    let described = 0;
    let hash = bytes.length >= BLOCK ? hashAt(bytes, 0) : 0;
    for (let at = 0; at + BLOCK <= bytes.length;) {
      const position = blocks.get(hash >>> 2);
      if (position !== undefined) {
        const home = known.findLast((entry) => entry.at <= position)!;
        const shift = position - home.at - at;
        let [start, end] = [at, at];
        while (end < bytes.length && bytes[end] === home.piece[end + shift]) end++;
        while (start > described && bytes[start - 1] === home.piece[start - 1 + shift]) start--;
        if (end - at >= BLOCK) {
          pieces.push(bytes.subarray(described, start), { start: home.at + start + shift, end: home.at + end + shift });
          described = at = end;
          if (at + BLOCK <= bytes.length) hash = hashAt(bytes, at);
          continue;
        }
      }
      hash = (Math.imul(hash, MULTIPLIER) + (bytes[at + BLOCK] ?? 0) - Math.imul(bytes[at]!, OUTGOING)) | 0;
      at++;
    }
    return [...pieces, bytes.subarray(described)];
  };
}
