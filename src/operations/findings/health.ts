import type { LibraryView } from '../../library/types.js';
import { foldPath } from '../../util/path.js';

/** Two rips or encodings of one recording differ in length by no more than this, in seconds. */
const SAME_LENGTH = 3;

function addTo<Key, Entry>(groups: Map<Key, Entry[]>, key: Key, entry: Entry): void {
  const group = groups.get(key);
  if (group) group.push(entry);
  else groups.set(key, [entry]);
}

interface Recording {
  id: number;
  album: string;
  length: number;
}

function byLength(tracks: Recording[]): Recording[][] {
  const groups = new Map<number, Recording[]>();
  let shortest = -Infinity;
  for (const track of tracks.toSorted((a, b) => a.length - b.length)) {
    if (track.length - shortest > SAME_LENGTH) shortest = track.length;
    addTo(groups, shortest, track);
  }
  return [...groups.values()];
}

/** A song that is also on a compilation is no duplicate, but a stray copy with no album is. */
function byAlbum(tracks: Recording[]): Recording[][] {
  const home = tracks.find(({ album }) => album)?.album;
  const groups = new Map<string | undefined, Recording[]>();
  for (const track of tracks) addTo(groups, track.album || home, track);
  return [...groups.values()];
}

/** Groups of tracks with one title, artist, length and album. */
export function findDuplicates(library: LibraryView): number[][] {
  const ids = library.ids('item');
  const [titles = [], artists = [], albums = [], lengths = []] = ['title', 'artist', 'album', 'length'].map((field) =>
    library.column('item', field, ids),
  );
  const fold = (value: unknown): string => foldPath(String(value ?? '').trim());
  const namesakes = new Map<string, number[]>();
  titles.forEach((title, n) => title && addTo(namesakes, `${fold(title)}\0${fold(artists[n])}`, n));
  return [...namesakes.values()]
    .filter((rows) => rows.length > 1)
    .flatMap((rows) =>
      byLength(rows.map((n) => ({ id: ids[n] ?? 0, album: fold(albums[n]), length: Number(lengths[n]) }))),
    )
    .flatMap(byAlbum)
    .filter((group) => group.length > 1)
    .map((group) => group.map(({ id }) => id));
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
  const rowsByAlbum = new Map<number, number[]>();
  albums.forEach((album, n) => album && addTo(rowsByAlbum, album, n));

  return [...rowsByAlbum].flatMap(([id, rows]) => {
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
