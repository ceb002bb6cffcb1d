import { isPlaceholder } from '../../../filenames/placeholders.js';
import { isUnset } from '../../../library/values.js';
import type { Bequest, Offer, Tracks } from '../types.js';
import type { CopyData } from './plan.js';

const FIELDS = ['title', 'artist', 'album', 'albumartist', 'track', 'disc', 'year', 'genres'];

/** The copy that sounds best may have no tags, and the only names must not go to the trash with the other. */
export function passTags(
  tracks: Tracks,
  accepted: readonly { offer: Offer<CopyData>; alternative: number }[],
): Bequest[] {
  function has(row: number, field: string): boolean {
    const value = tracks.stored(field)[row];
    if (isUnset(value) || isUnset(tracks.known(field)[row])) return false;
    return !((field === 'title' || field === 'artist' || field === 'album') && isPlaceholder(field, String(value)));
  }
  return accepted
    .flatMap(({ offer, alternative }) => offer.data.swaps[alternative]!)
    .flatMap(([from, to]) => {
      const [spare, kept] = [tracks.rowOf(from)!, tracks.rowOf(to)!];
      if (has(kept, 'title') && has(kept, 'artist')) return [];
      const fields = FIELDS.filter((field) => has(spare, field) && !has(kept, field));
      return fields.map((field) => ({ from, to, field, value: tracks.known(field)[spare]! }));
    });
}
