import { FIXED_FIELDS, type Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Album, Item, RowChange } from '../library/types.js';
import { sameValue } from '../library/values.js';
import { ChardError } from '../util/errors.js';
import { commonValues } from '../albums/values.js';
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

const flexibleOf = (album: Album): Values =>
  Object.fromEntries(Object.entries(album.values()).filter(([field]) => !FIXED_FIELDS.album.has(field)));

function albumRow(
  library: LibraryCore,
  accepted: Accepted,
  items: readonly Item[],
): Pick<TaskRows, 'album' | 'albumId'> {
  const ids = new Set(items.map(({ id }) => id));
  const albums = [...new Map(items.flatMap((item) => item.album() ?? []).map((album) => [album.id, album])).values()];
  const kept = Object.assign({}, ...albums.toReversed().map(flexibleOf)) as Values;
  // It stays the same album unless it is being split, or only some of its tracks are given another release.
  const same = albums.find(
    (album) =>
      album.items().every(({ id }) => ids.has(id)) ||
      ['album', 'albumartist'].every((field) => (album.stored(field) || '') === (accepted.album[field] || '')),
  );
  if (!same) {
    const album = library.adding('album', { ...kept, ...accepted.album });
    return { album, albumId: album.id };
  }
  // What the album's row says beyond its tracks is kept, unless this import changes that field.
  const reimported = new Set(accepted.task.tracks.map(({ itemId }) => itemId));
  const before = commonValues(
    items.filter(({ id }) => reimported.has(id)).map((item) => ({ path: item.path, values: item.values() })),
  );
  const emptied = Object.fromEntries(Object.keys(before).map((field) => [field, null]));
  const changed = Object.entries({ ...emptied, ...accepted.album }).filter(
    ([field, value]) => field in accepted.task.album || (field !== 'added' && !sameValue(before[field], value)),
  );
  const values = { ...kept, ...flexibleOf(same), ...Object.fromEntries(changed) };
  return { album: library.editing('album', same.id, values), albumId: same.id };
}

/** A track that the library knows keeps its row, and with it its id, date added and flexible fields. */
export function rowsOf(library: LibraryCore, accepted: Accepted): TaskRows {
  const { task, adopted, tags } = accepted;
  const items = task.tracks.map((track, i) => {
    const id = track.itemId ?? adopted.get(i);
    const item = id === undefined ? undefined : library.item(id);
    if (track.itemId !== undefined && !item) throw new ChardError(`${track.path} is no longer in the library`);
    return item;
  });
  const known = items.filter((item) => item !== undefined);
  const { album, albumId }: Pick<TaskRows, 'album' | 'albumId'> =
    task.kind === 'album' ? albumRow(library, accepted, known) : {};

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
