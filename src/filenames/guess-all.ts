import { albumFolder } from '../albums/disc-folders.js';
import { groupBy } from '../util/group-by.js';
import { dirname } from '../util/path.js';
import { Knowledge } from './evidence.js';
import { pathReader, type FolderPath } from './folder-path.js';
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

/** A larger folder is judged in runs of about this many files, so that no step is long. */
const ROWS_A_STEP = 256;
const ROUNDS = 3;

/** Files that are judged together. */
interface Run {
  folder: string;
  rows: readonly number[];
  /** The artists, by key, whom it would have helped to know. */
  missed?: readonly string[];
}

function runsOf(folder: string, rows: readonly number[]): Run[] {
  const count = Math.max(1, Math.floor(rows.length / ROWS_A_STEP));
  const size = Math.ceil(rows.length / count);
  return Array.from({ length: count }, (_, n) => ({ folder, rows: rows.slice(n * size, (n + 1) * size) }));
}

/** Says when about a step's worth of rows has been done. */
function pacer(): (rows: number) => boolean {
  let done = 0;
  return (rows) => {
    done = done >= ROWS_A_STEP ? rows : done + rows;
    return done >= ROWS_A_STEP;
  };
}

const isDoubted = ({ artist, album, title }: Guesses): boolean =>
  (!!artist && !isSure(artist)) || (!!album && !isSure(album)) || (!!title && (!artist || title.reason === 'parts'));

function* learn(
  collection: Collection,
  wanted: readonly Run[],
  readPath: (folder: string) => FolderPath,
): Generator<void, Knowledge> {
  const { folders, artists, albumArtists, albums } = collection;
  const knowledge = new Knowledge();
  const isDue = pacer();
  const credit = (row: number): string => albumArtists[row] || artists[row]!;
  // Only the folders around those that are read can tell anything of them.
  const around = new Set(wanted.flatMap(({ folder }) => [dirname(folder), dirname(dirname(folder))]));
  around.delete('');
  for (const [folder, rows] of folders) {
    for (const row of rows) {
      knowledge.artists.add(artists[row]!);
      knowledge.artists.add(albumArtists[row]!);
      knowledge.albums.add(albums[row]!);
      if (isDue(1)) yield;
    }
    const parent = dirname(folder);
    if (!around.has(parent) && !around.has(dirname(parent))) continue;
    const artist = credit(rows[0]!);
    if (artist && rows.every((row) => credit(row) === artist)) {
      // The tags say whose it is, so its own name need not be read.
      const album = albumFolder(folder);
      knowledge.addAlbum(album, readPath(dirname(album)).folders, artist);
    } else {
      const [leaf, ...above] = readPath(folder).folders;
      if (leaf)
        knowledge.addAlbum(leaf.path, above, leaf.parts.length > 1 && !leaf.startsWithYear ? leaf.parts[0]! : '');
    }
  }
  return knowledge;
}

/** Guesses by row. It yields now and then, for a caller that has other work to let in. */
export function* guessAll(collection: Collection): Generator<void, (Guesses | undefined)[]> {
  const guesses = new Array<Guesses | undefined>(collection.artists.length).fill(undefined);
  const isDue = pacer();
  let open: Run[] = [];
  for (const [folder, rows] of collection.folders) {
    if (rows.some(collection.isWanted))
      open.push(...runsOf(folder, rows).filter((run) => run.rows.some(collection.isWanted)));
    if (isDue(rows.length)) yield;
  }
  if (open.length === 0) return guesses;
  const readPath = pathReader();
  const knowledge = yield* learn(collection, open, readPath);
  const { artists, albums } = knowledge;

  // An artist who is sure in one folder settles doubts in another, which is then read again.
  let doubted: Run[] = [];
  for (let round = 0; round < ROUNDS && open.length > 0; round++) {
    const learnt = new Set<string>();
    for (const { folder, rows } of open) {
      [artists.missed, albums.missed] = [[], []];
      const found = guessFolder(readPath(folder), rows.map(collection.file), knowledge);
      found.forEach((one, n) => {
        guesses[rows[n]!] = one;
        if (isSure(one.artist) && !collection.artists[rows[n]!]) learnt.add(one.artist!.value);
      });
      if (found.some(isDoubted)) doubted.push({ folder, rows, missed: artists.missed });
      if (isDue(rows.length)) yield;
    }
    if (doubted.length === 0) break;
    for (const artist of learnt) {
      artists.add(artist);
      if (isDue(1)) yield;
    }
    const helped = groupBy(doubted, ({ missed = [] }) => missed.some((key) => artists.has(key)));
    [open, doubted] = [helped.get(true) ?? [], helped.get(false) ?? []];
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
