import type { Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Item, RowChange } from '../library/types.js';
import { sameValue } from '../library/values.js';
import { storedTrack } from './grouping.js';
import { commonValues, flexibleValues } from './values.js';

/** An album whose tracks the caller has picked, as an import does. */
export interface ChosenAlbum {
  /** Those of its tracks that the library has already. */
  members: readonly Item[];
  /** The members whose stored values `values` started from. */
  reimported: readonly Item[];
  /** The album's values: what its tracks will have in common, and `given`. */
  values: Values;
  /** Set on the album itself, so stored whatever the tracks had. */
  given: Values;
}

/** Describes the row of such an album: the one that its tracks are on already, or a new one. */
export function chosenAlbumRow(
  library: LibraryCore,
  { members, reimported, values, given }: ChosenAlbum,
): { albumId: number; album?: RowChange } {
  const ids = new Set(members.map(({ id }) => id));
  const former = [...new Map(members.flatMap((item) => item.album() ?? []).map((album) => [album.id, album])).values()];
  const kept = Object.assign({}, ...former.toReversed().map((album) => flexibleValues(album.values()))) as Values;
  // It stays the same album unless it is being split, or only some of its tracks are given another release.
  const same = former.find(
    (album) =>
      album.items().every(({ id }) => ids.has(id)) ||
      ['album', 'albumartist'].every((field) => (album.stored(field) || '') === (values[field] || '')),
  );
  if (!same) {
    const album = library.adding('album', { ...kept, ...values });
    return { album, albumId: album.id };
  }
  // As in `followedValue`, what the row says beyond its tracks stays until their majority shifts.
  const before = commonValues(reimported.map(storedTrack));
  const emptied = Object.fromEntries(Object.keys(before).map((field) => [field, null]));
  const changed = Object.entries({ ...emptied, ...values }).filter(
    ([field, value]) => field in given || (field !== 'added' && !sameValue(before[field], value)),
  );
  const row = { ...kept, ...flexibleValues(same.values()), ...Object.fromEntries(changed) };
  return { album: library.editing('album', same.id, row), albumId: same.id };
}
