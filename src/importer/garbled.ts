import { msg, type Message } from '../i18n/message.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { garbledNames } from '../operations/organize/garbled.js';
import { NAMING_FIELDS } from '../operations/tidy/garbled-groups.js';
import { mayBeGarbled } from '../text/garbled.js';
import type { TrackRow } from './rows.js';

export interface Garbled {
  ids: Set<number>;
  /** For the paths alone, so that no folder gets an unreadable name. */
  rows: RowChange[];
  warnings: Message[];
}

/**
 * The tracks whose tags look garbled once the rows have `arrived`. They are still brought in, since Tidy mends only what
 * is in the library.
 */
export function readableNames(
  library: LibraryCore,
  tracks: readonly TrackRow[],
  arrived: readonly RowChange[],
): Garbled {
  const found: Garbled = { ids: new Set(), rows: [], warnings: [] };
  const isSuspect = ({ track }: TrackRow): boolean =>
    NAMING_FIELDS.some((field) => mayBeGarbled(String(track.values[field] ?? '')));
  if (!tracks.some(isSuspect)) return found;
  const ids = tracks.map(({ id }) => id);
  library.rehearse(arrived, () => {
    const albumIds = library.column('item', 'album_id', ids, { stored: true });
    const albums = new Map<number, Record<string, string>>();
    for (const [place, names] of garbledNames(library, ids)) {
      const albumId = Number(albumIds[place]);
      const shared = Object.entries(names).filter(([field]) => field.startsWith('album'));
      if (albumId && shared.length) albums.set(albumId, Object.fromEntries(shared));
      found.ids.add(ids[place]!);
      found.rows.push(...[library.editing('item', ids[place]!, names) ?? []].flat());
    }
    for (const [id, names] of albums) found.rows.push(...[library.editing('album', id, names) ?? []].flat());
  });
  if (found.ids.size > 0) {
    found.warnings.push(
      msg(
        'garbled',
        '{count, plural, one {# track has tags that look garbled, and keeps its file name} other {# tracks have tags that look garbled, and keep their file names}}. Tidy can mend the tags.',
        { count: found.ids.size },
      ),
    );
  }
  return found;
}
