import type { OperationContext } from '../context.js';
import { previewMoves } from './moves.js';

/** Those of the tracks, by default all, that are not where the path formats put them. It does not look at the disk. */
export function misplacedTracks(
  context: Pick<OperationContext, 'library' | 'host'>,
  tracks: ArrayLike<number> = context.library.queries.ids('item', '', { sort: [] }),
): number[] {
  const { moves } = previewMoves({ library: context.library, files: context.host.files }, tracks);
  return moves.filter(({ status }) => status !== 'stays').map(({ id }) => id);
}
