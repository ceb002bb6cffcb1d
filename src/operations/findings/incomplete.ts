import type { LibraryCore } from '../../library/library-core.js';
import { groupBy } from '../../util/group-by.js';

export interface IncompleteAlbum {
  id: number;
  present: number;
  expected: number;
}

export interface IncompleteOptions {
  /** Looks at these albums alone, and answers in their order. */
  among?: ArrayLike<number>;
  /**
   * What says how many tracks there should be. `numbers`, the default: the tracks' totals or their highest numbers,
   * whichever is more. `albumtotal`: that field alone, as in beets.
   */
  by?: 'numbers' | 'albumtotal';
}

export interface TrackNumber {
  /** 0 where the numbers run on across discs. */
  disc: number;
  track: number;
  tracktotal: number;
}

/** A larger total is a damaged tag. */
const MOST_TRACKS = 999;

function numbersOf(library: LibraryCore, ids: ArrayLike<number>): TrackNumber[] {
  const [discs = [], tracks = [], totals = []] = ['disc', 'track', 'tracktotal'].map((field) =>
    library.column('item', field, ids),
  );
  return discs.map((disc, row) => ({
    disc: Number(disc) || 0,
    track: Number(tracks[row]) || 0,
    tracktotal: Number(totals[row]) || 0,
  }));
}

const highest = (tracks: TrackNumber[], field: keyof TrackNumber): number =>
  tracks.reduce((most, track) => Math.max(most, track[field]), 0);

const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);

/** The tracks of each disc where numbers start again on each, and otherwise all of them as disc 0. */
function numberedRuns(tracks: TrackNumber[]): Map<number, TrackNumber[]> {
  const restarts = tracks.some(({ disc, track }) => disc > 1 && track === 1);
  return restarts ? groupBy(tracks, ({ disc }) => disc || 1) : new Map([[0, tracks]]);
}

function expectedCount(tracks: TrackNumber[]): number {
  const total = highest(tracks, 'tracktotal');
  // `101` for disc 1, track 1 is a way of numbering, not a hundred missing tracks.
  if (total < 100 && tracks.every(({ track }) => track > 100)) return tracks.length;
  const runs = [...numberedRuns(tracks).values()];
  const numbered = sum(runs.map((run) => highest(run, 'track')));
  const totals = runs.map((run) => highest(run, 'tracktotal'));
  // A total counts either its disc or the album.
  const countsDiscs = new Set(totals).size > 1 || total < numbered;
  return Math.max(numbered, countsDiscs ? sum(totals) : total);
}

/** Albums with fewer tracks than they should have. */
export function findIncompleteAlbums(
  library: LibraryCore,
  { among = library.ids('album'), by = 'numbers' }: IncompleteOptions = {},
): IncompleteAlbum[] {
  const ids = library.queries.ids('item', '', { sort: [] });
  const albums = library.column('item', 'album_id', ids);
  const rowsByAlbum = groupBy(albums.keys(), (row) => albums[row]);
  const totals = by === 'albumtotal' ? library.column('album', 'albumtotal', among) : undefined;
  const numbers = totals ? [] : numbersOf(library, ids);
  return Array.from(among, (id, n) => {
    const rows = rowsByAlbum.get(id) ?? [];
    const expected = totals ? Number(totals[n] ?? 0) : expectedCount(rows.map((row) => numbers[row]!));
    return { id, present: rows.length, expected };
  }).filter(({ present, expected }) => present < expected);
}

/** The numbers up to the album's totals that none of its tracks has. */
export function missingTrackNumbers(library: LibraryCore, album: number): TrackNumber[] {
  const ids = (library.album(album)?.items() ?? []).map(({ id }) => id);
  return [...numberedRuns(numbersOf(library, ids))].flatMap(([disc, run]) => {
    const tracktotal = Math.min(MOST_TRACKS, highest(run, 'tracktotal'));
    const owned = new Set(run.map(({ track }) => track));
    return Array.from({ length: tracktotal }, (_, n) => ({ disc, track: n + 1, tracktotal })).filter(
      ({ track }) => !owned.has(track),
    );
  });
}
