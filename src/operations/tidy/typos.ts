import { msg } from '../../i18n/message.js';
import { spellingKey } from '../../text/spelling.js';
import { groupBy } from '../../util/group-by.js';
import type { Search } from './types.js';

/** Shorter names are often one letter apart, and two artists. */
const SHORTEST = 8;

/** One small letter more, less, other or swapped. `Ann Lee II` and `Ann Lee III` differ in more than typing. */
function isSlip(a: string, b: string): boolean {
  let [start, end] = [0, 0];
  const shorter = Math.min(a.length, b.length);
  while (start < shorter && a[start] === b[start]) start++;
  while (end < shorter - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [mine, theirs] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  const isSmall = mine.length < 2 && theirs.length < 2;
  return (isSmall || (mine.length === 2 && theirs === mine[1]! + mine[0]!)) && /^\p{Ll}+$/u.test(mine + theirs);
}

/** An artist on a few of an album's tracks who is one slip from the artist of most of them. It is never sure. */
export async function proposeForTypos({ tracks, propose, checkpoint }: Search): Promise<void> {
  const artists = tracks.text('artist');
  let done = 0;
  for (const rows of tracks.albums().values()) {
    if (done++ % 128 === 0) await checkpoint();
    if (rows.every((row) => artists[row] === artists[rows[0]!])) continue;
    const credits = [...groupBy(rows, (row) => artists[row]!)];
    const [name, most] = credits.find(([, own]) => own.length * 3 >= rows.length * 2) ?? [''];
    if (!most || name.length < SHORTEST) continue;
    for (const [other, own] of credits) {
      if (!isSlip(name, other) || spellingKey(name) === spellingKey(other)) continue;
      const reason = msg('one-letter-off', 'Most of the album’s tracks have "{name}", which is one letter away.', {
        name,
      });
      for (const row of own) propose(row, 'artist', name, reason, false);
    }
  }
}
