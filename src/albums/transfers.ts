import type { Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { groupBy } from '../util/group-by.js';
import { ALBUM_IDENTITY } from './placement.js';
import { withAlbumUpkeep } from './upkeep.js';

/** So many tracks go to an album that is there, to a new one, or to none. */
export interface Transfer {
  count: number;
  to: 'existing' | 'new' | 'none';
  name: string;
}

export const mayChangeAlbum = (edited: Values): boolean =>
  ['album_id', ...ALBUM_IDENTITY].some((field) => field in edited);

/** The tracks that would change albums through the user's edit. */
export function transfersBy(library: LibraryCore, edits: readonly RowChange[]): Transfer[] {
  const changes = withAlbumUpkeep(library, edits, { preview: true });
  const albums = new Map(changes.filter(({ kind }) => kind === 'album').map(({ id, after }) => [id, after]));
  const leaving = changes.filter(({ kind, after }) => kind === 'item' && after && 'album_id' in after);
  return [...groupBy(leaving, ({ after }) => Number(after?.album_id))].map(([id, { length: count }]) => {
    const album = library.album(id);
    const name = String(albums.get(id)?.album ?? album?.stored('album') ?? '');
    return { count, to: album ? 'existing' : id ? 'new' : 'none', name };
  });
}
