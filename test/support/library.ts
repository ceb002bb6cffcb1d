import { onTestFinished } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import type { Extensions } from '../../src/library/extensions.js';
import { ALBUM_LEVEL_FIELDS, type Values } from '../../src/library/fields.js';
import type { LibraryCore } from '../../src/library/library-core.js';
import { openLibrary } from '../../src/session/open-library.js';

/** Adds the tracks and gives their ids. Those with one `album` and `albumartist` form an album; the rest are singletons. */
export function addTracks(library: LibraryCore, tracks: readonly Values[]): number[] {
  const albums = new Map<string, number>();
  const add = (kind: 'item' | 'album', values: Values) => {
    const change = library.adding(kind, values);
    library.apply([change]);
    return change.id;
  };
  const albumOf = (values: Values) => {
    const key = JSON.stringify([values.album, values.albumartist]);
    const shared = Object.entries(values).filter(([field]) => field === 'genre' || ALBUM_LEVEL_FIELDS.includes(field));
    if (!albums.has(key)) albums.set(key, add('album', Object.fromEntries(shared)));
    return albums.get(key)!;
  };
  const count = library.count('item');
  return library.transaction(() =>
    tracks.map((values, n) => {
      const album_id = values.album && !('album_id' in values) ? albumOf(values) : null;
      return add('item', { path: `${count + n + 1}.mp3`, album_id, ...values });
    }),
  );
}

/** A library with no plugins, closed when the test ends. Its tracks have the ids 1, 2, 3 and so on. */
export async function testLibrary(tracks: readonly Values[] = [], config = '', extensions?: Extensions) {
  const library = await openLibrary({ config: readConfig(config), extensions });
  onTestFinished(() => library.close());
  addTracks(library, tracks);
  return library;
}
