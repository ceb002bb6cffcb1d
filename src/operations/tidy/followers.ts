import type { Proposal } from './views.js';
import { groupBy } from '../../util/group-by.js';

/**
 * Of one album's proposals, the album artists that only repeat the proposed artist of their tracks, where all of those
 * are among `decided`. A decision about the artist holds for them too, or a name that was refused would be written after all.
 */
export function followersOf(album: readonly Proposal[], decided: ReadonlySet<Proposal>): Proposal[] {
  const keyOf = ({ sure, after }: Proposal): string => `${sure} ${JSON.stringify(after)}`;
  const withField = (name: string): Map<string, Proposal[]> =>
    groupBy(
      album.filter(({ field }) => field === name),
      keyOf,
    );
  const artists = withField('artist');
  return [...withField('albumartist')].flatMap(([key, own]) => {
    const led = new Set(artists.get(key)?.flatMap((artist) => (decided.has(artist) ? artist.items : [])));
    return own.every((proposal) => led.has(proposal.items[0]!) && !decided.has(proposal)) ? own : [];
  });
}
