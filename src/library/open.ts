import type { Config } from '../config/types.js';
import { loadEngine } from '../engine/engine.js';
import { SNAPSHOT_KEY, type Store } from '../platform/store.js';
import { ChangeLog } from './change-log.js';
import { NO_EXTENSIONS, type Extensions } from './extensions.js';
import type { LibraryCore } from './library-core.js';
import { OpenLibrary } from './open-library.js';
import { openDatabase, readMeta } from './schema.js';
import { SEQUENCE_KEY } from './snapshot.js';
import { loadSqlite } from './sqlite.js';

export interface LibraryOptions {
  config: Config;
  extensions?: Extensions;
  /** Where the library is kept. Without one it lives in memory. */
  store?: Store;
  /** A `library.db` to start from, for a library with no store. It is copied. */
  database?: Uint8Array;
}

/** Opening writes nothing, so a library that is refused stays as it was. */
export async function openLibrary({ config, extensions, store, database }: LibraryOptions): Promise<LibraryCore> {
  const [sqlite, engine, stored] = await Promise.all([loadSqlite(), loadEngine(), store?.get(SNAPSHOT_KEY)]);
  // SQLite takes an empty file for a new database, and so does beets.
  const sql = openDatabase(sqlite, stored?.length ? stored : database && new Uint8Array(database), config.directory);
  const log = store && new ChangeLog(store, readMeta(sql, SEQUENCE_KEY));
  const library = new OpenLibrary({ sqlite, sql, engine, log }, config, extensions ?? NO_EXTENSIONS);
  try {
    await log?.replay((changes) => library.replay(changes));
  } catch (cause) {
    await library.close();
    throw cause;
  }
  return library;
}
