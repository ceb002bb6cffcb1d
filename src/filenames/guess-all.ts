import { groupBy } from '../util/group-by.js';
import { dirname } from '../util/path.js';
import { Knowledge } from './evidence.js';
import { pathReader } from './folder-path.js';
import { guessFolder } from './guess.js';
import { isSure } from './reasons.js';
import type { Guesses, NamedFile } from './types.js';

/** Some tracks, by row. */
export interface Collection {
  readonly folders: ReadonlyMap<string, readonly number[]>;
  /** Their tags, to learn names from. */
  readonly artists: readonly string[];
  readonly albumArtists: readonly string[];
  readonly albums: readonly string[];
  file(row: number): NamedFile;
  /** A folder is read only if one of its tracks has something to gain. */
  isWanted(row: number): boolean;
}

const ROWS_A_STEP = 256;
const isDoubted = ({ artist, album, title }: Guesses): boolean =>
  (!!artist && !isSure(artist)) || (!!album && !isSure(album)) || title?.reason === 'parts';

/** Guesses by row. It yields now and then, for a caller that has other work to let in. */
export function* guessAll(collection: Collection): Generator<void, (Guesses | undefined)[]> {
  const { folders, artists, albumArtists, albums } = collection;
  const guesses = new Array<Guesses | undefined>(artists.length).fill(undefined);
  let done = 0;
  const isDue = (rows: readonly number[]): boolean => (done += rows.length) >= ROWS_A_STEP && !(done = 0);
  const wanted: [string, readonly number[]][] = [];
  for (const entry of folders) {
    if (entry[1].some(collection.isWanted)) wanted.push(entry);
    if (isDue(entry[1])) yield;
  }
  if (wanted.length === 0) return guesses;

  const readPath = pathReader();
  const knowledge = new Knowledge();
  const parents = new Set(wanted.flatMap(([folder]) => [dirname(folder), dirname(dirname(folder))]));
  for (const [folder, rows] of folders) {
    for (const row of rows) {
      knowledge.artists.add(artists[row]!);
      knowledge.artists.add(albumArtists[row]!);
      knowledge.albums.add(albums[row]!);
    }
    const credit = (row: number): string => albumArtists[row] || artists[row]!;
    // Only the folders around those that are read can tell anything of them.
    if (parents.has(dirname(folder)) || parents.has(dirname(dirname(folder)))) {
      const artist = credit(rows[0]!);
      knowledge.addFolder(readPath(folder), rows.every((row) => credit(row) === artist) ? artist : '');
    }
    if (isDue(rows)) yield;
  }

  // An artist who is sure in one folder settles doubts in another, so those with doubts are read again.
  for (let open = wanted, round = 0; open.length > 0 && round < 3; round++) {
    const doubted: typeof wanted = [];
    const learnt = new Set<string>();
    for (const [folder, rows] of open) {
      const found = guessFolder(readPath(folder), rows.map(collection.file), knowledge);
      found.forEach((one, n) => {
        guesses[rows[n]!] = one;
        if (isSure(one.artist) && !artists[rows[n]!]) learnt.add(one.artist!.value);
      });
      if (found.some(isDoubted)) doubted.push([folder, rows]);
      if (isDue(rows)) yield;
    }
    const news = doubted.length > 0 ? [...learnt].filter((artist) => !knowledge.artist(artist)) : [];
    for (const artist of news) knowledge.artists.add(artist);
    open = news.length > 0 ? doubted : [];
  }
  return guesses;
}

/** The guesses for a few files, with no library around them. */
export function guessFiles(files: readonly NamedFile[]): Guesses[] {
  const column = (field: 'artist' | 'albumartist' | 'album'): string[] => files.map(({ tags }) => tags[field] ?? '');
  const steps = guessAll({
    folders: groupBy(files.keys(), (row) => dirname(files[row]!.path)),
    artists: column('artist'),
    albumArtists: column('albumartist'),
    albums: column('album'),
    file: (row) => files[row]!,
    isWanted: () => true,
  });
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value.map((one) => one ?? {});
  }
}
