import type { LibraryCore } from '../library/library-core.js';
import type { Item } from '../library/types.js';

/** The tracks to tag again. An album is matched as a whole, so each track brings the rest of its album. */
export const withWholeAlbums = (items: readonly Item[]): number[] => {
  const byAlbum = new Map(items.map((item) => [Number(item.stored('album_id')) || -item.id, item]));
  return [...byAlbum.values()].flatMap((item) => item.album()?.items() ?? item).map(({ id }) => id);
};

/** The tracks that `import -L` takes, as in beets: the query is for albums, or with `singletons` for tracks. */
export const tracksMatching = (library: LibraryCore, query: string, singletons: boolean): number[] =>
  (singletons ? library.items(query) : library.albums(query).flatMap((album) => album.items())).map(({ id }) => id);
