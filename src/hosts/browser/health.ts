import type { LibraryView } from '../../library/types.js';
import { foldPath } from '../../platform/path.js';

/** Two rips or encodings of one recording differ in length by no more than this, in seconds. */
const SAME_LENGTH = 3;

function addTo<Key, Entry>(groups: Map<Key, Entry[]>, key: Key, entry: Entry): void {
  const group = groups.get(key);
  if (group) group.push(entry);
  else groups.set(key, [entry]);
}

/** Groups of tracks with one title, artist, album and length. A song that is also on a compilation is no duplicate. */
export function findDuplicates(library: LibraryView): number[][] {
  const ids = library.ids('item');
  const [titles = [], artists = [], albums = [], lengths = []] = ['title', 'artist', 'album', 'length'].map((field) =>
    library.column('item', field, ids),
  );
  const namesakes = new Map<string, { id: number; length: number }[]>();
  ids.forEach((id, n) => {
    const key = foldPath([titles[n], artists[n], albums[n]].map((text) => String(text ?? '').trim()).join('\0'));
    if (titles[n]) addTo(namesakes, key, { id, length: Number(lengths[n]) });
  });
  return [...namesakes.values()]
    .filter((tracks) => tracks.length > 1)
    .flatMap((tracks) => {
      const groups = new Map<number, number[]>();
      let shortest = -Infinity;
      for (const { id, length } of tracks.sort((a, b) => a.length - b.length)) {
        if (length - shortest > SAME_LENGTH) shortest = length;
        addTo(groups, shortest, id);
      }
      return [...groups.values()].filter((group) => group.length > 1);
    });
}

export interface IncompleteAlbum {
  id: number;
  present: number;
  expected: number;
}

/** Albums with fewer tracks than their totals, or their highest track numbers, call for. */
export function findIncompleteAlbums(library: LibraryView): IncompleteAlbum[] {
  const ids = library.ids('item');
  const [albums = [], discs = [], numbers = [], totals = []] = ['album_id', 'disc', 'track', 'tracktotal'].map(
    (field) => library.column('item', field, ids).map(Number),
  );
  const byAlbum = new Map<number, number[]>();
  albums.forEach((album, n) => album && addTo(byAlbum, album, n));

  return [...byAlbum].flatMap(([id, rows]) => {
    const byDisc = new Map<number, number[]>();
    for (const n of rows) addTo(byDisc, discs[n] || 1, n);
    const highest = (values: number[], among: number[]): number =>
      among.reduce((most, n) => Math.max(most, values[n] || 0), 0);
    const perDisc = (values: number[]): number[] => [...byDisc.values()].map((disc) => highest(values, disc));
    const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
    // Numbers run on across discs or start again on each, and a total counts either the disc or the album.
    const restarts = [...byDisc].some(([disc, tracks]) => disc > 1 && tracks.some((n) => numbers[n] === 1));
    const numbered = restarts ? sum(perDisc(numbers)) : highest(numbers, rows);
    const total = highest(totals, rows);
    const countsDiscs = restarts && (new Set(perDisc(totals)).size > 1 || total < numbered);
    const expected = Math.max(numbered, countsDiscs ? sum(perDisc(totals)) : total);
    // `101` for disc 1, track 1 is a way of numbering, not a hundred missing tracks.
    const isCoded = rows.every((n) => (numbers[n] ?? 0) > 100) && total < 100;
    return expected > rows.length && !isCoded ? [{ id, present: rows.length, expected }] : [];
  });
}
