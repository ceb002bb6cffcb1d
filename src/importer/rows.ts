import { chosenAlbumRow } from '../albums/chosen-album.js';
import { msg } from '../i18n/message.js';
import type { Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { sameValue } from '../library/values.js';
import { ChardError } from '../util/errors.js';
import type { Prepared } from './prepare.js';
import type { Cover, ImportTrack } from './types.js';

/** A task that is to be imported. */
export interface Accepted extends Prepared {
  /** By position: the rows, whose files are gone, that its tracks take over. */
  adopted: ReadonlyMap<number, number>;
  /** The duplicates that it replaces. */
  removes: readonly number[];
  cover?: Cover;
}

export interface TrackRow {
  track: ImportTrack;
  tags: Values;
  id: number;
  /** Adds or edits its row, but for the path. None when nothing differs. */
  change?: RowChange;
  /** Removes the album that it leaves, should that be left empty. */
  leaves: RowChange[];
}

export interface TaskRows {
  accepted: Accepted;
  albumId?: number;
  album?: RowChange;
  tracks: TrackRow[];
}

/** A track that the library knows keeps its row, and with it its id, date added and flexible fields. */
export function rowsOf(library: LibraryCore, accepted: Accepted): TaskRows {
  const { task, adopted, tags } = accepted;
  const items = task.tracks.map((track, i) => {
    const id = track.itemId ?? adopted.get(i);
    const item = id === undefined ? undefined : library.item(id);
    if (track.itemId !== undefined && !item)
      throw new ChardError(msg('no-such-track', '{path} is no longer in the library', { path: track.path }));
    return item;
  });
  const members = items.filter((item) => item !== undefined);
  const reimported = members.filter(({ id }) => task.tracks.some(({ itemId }) => itemId === id));
  const { album, albumId }: Pick<TaskRows, 'album' | 'albumId'> =
    task.kind === 'album'
      ? chosenAlbumRow(library, { members, reimported, values: accepted.album, given: task.album })
      : {};

  const tracks = task.tracks.map((track, i): TrackRow => {
    const item = items[i];
    const row = { track, tags: tags[i] ?? {} };
    if (!item) {
      const change = library.adding('item', { ...track.values, album_id: albumId ?? null });
      return { ...row, id: change.id, change, leaves: [] };
    }
    // Only what this import changes: the track may have been edited since it was read.
    const stale = (field: string): boolean =>
      track.itemId !== undefined && sameValue(track.values[field], track.original[field]) && !track.reread;
    const values = Object.entries(track.values).filter(([field]) => !stale(field));
    const left = item.album()?.id;
    return {
      ...row,
      id: item.id,
      change: library.editing('item', item.id, { ...Object.fromEntries(values), album_id: albumId ?? null }),
      leaves: left === undefined || left === albumId ? [] : library.removing('album', left),
    };
  });
  return { accepted, album, albumId, tracks };
}
