import { loadEngine } from '../engine/engine.js';
import { SNAPSHOT_KEY } from '../platform/store.js';
import { ChangeLog } from '../library/change-log.js';
import { NO_EXTENSIONS } from '../library/extensions.js';
import type { LibraryCore, LibraryOptions } from '../library/library-core.js';
import { StoredLibrary } from './library.js';
import { openDatabase, readMeta } from '../library/schema.js';
import { SEQUENCE_KEY } from '../library/snapshot.js';
import { loadSqlite } from '../library/sqlite.js';

/** Opening writes nothing, so a library that is refused stays as it was. */
export async function openLibrary({ config, extensions, store, database }: LibraryOptions): Promise<LibraryCore> {
  const [sqlite, engine, stored] = await Promise.all([loadSqlite(), loadEngine(), store?.get(SNAPSHOT_KEY)]);
  // SQLite takes an empty file for a new database, and so does beets.
  const sql = openDatabase(sqlite, stored?.length ? stored : database && new Uint8Array(database), config.directory);
  const log = store && new ChangeLog(store, readMeta(sql, SEQUENCE_KEY));
  const library = new StoredLibrary({ sqlite, sql, engine, log }, config, extensions ?? NO_EXTENSIONS);
  try {
    await log?.replay((changes) => library.replay(changes));
  } catch (cause) {
    await library.close();
    throw cause;
  }
  return library;
}
