import type { LibraryCore } from '../library/library-core.js';

export interface Totals {
  tracks: number;
  albums: number;
  artists: number;
  seconds: number;
  bytes: number;
}

/** `stats` keeps beets' figures instead, which count a missing artist as one and estimate sizes from bitrates. */
export function totalsOf(library: LibraryCore): Totals {
  const ids = library.queries.ids('item', '', { sort: [] });
  const sum = (field: string): number =>
    library.column('item', field, ids).reduce<number>((total, value) => total + (Number(value) || 0), 0);
  return {
    tracks: ids.length,
    albums: library.count('album'),
    artists: library.mirror.distinct('item', 'artist').filter(({ value }) => value).length,
    seconds: sum('length'),
    bytes: sum('filesize'),
  };
}
