import { blobOf } from '../binary/source.js';
import type { Carried, Piece } from '../container.js';

export const isCarried = (piece: Piece): piece is Carried => !(piece instanceof Uint8Array);

const sizeOf = (piece: Piece): number => (isCarried(piece) ? piece.end - piece.start : piece.length);

export interface Placed<Kind extends Piece = Piece> {
  piece: Kind;
  /** Where it begins in the new file. */
  at: number;
}

export function place(pieces: readonly Piece[]): Placed[] {
  let end = 0;
  return pieces
    .filter((piece) => sizeOf(piece) > 0)
    .map((piece) => ({ piece, at: (end += sizeOf(piece)) - sizeOf(piece) }));
}

export const carriedIn = (placed: readonly Placed[]): Placed<Carried>[] =>
  placed.filter((entry): entry is Placed<Carried> => isCarried(entry.piece));

export async function assemble(file: Blob, pieces: readonly Piece[]): Promise<Blob> {
  const parts: (Blob | Uint8Array)[][] = [];
  for (const { piece } of place(pieces)) {
    if (!isCarried(piece)) parts.push([piece]);
    else if (!piece.renumber) parts.push([file.slice(piece.start, piece.end)]);
    else {
      const { renumberPages } = await import('../ogg/renumber.js');
      parts.push(await renumberPages(file, piece, piece.renumber.serial, piece.renumber.by));
    }
  }
  return blobOf(parts.flat());
}
