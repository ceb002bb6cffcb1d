import { openChangeRunner } from '../../changes/changes.js';
import type { Batch } from '../../changes/types.js';
import type { Config } from '../../config/types.js';
import { msg } from '../../i18n/message.js';
import { hasOlderLayout, markAsCurrent } from '../../library/beets-layout.js';
import type { OpenLibrary } from '../../library/library-core.js';
import { createMemoryStore } from '../../library/memory-store.js';
import { openDatabase, readMeta } from '../../library/schema.js';
import { SEQUENCE_KEY, storedFile } from '../../library/snapshot.js';
import { loadSqlite } from '../../library/sqlite.js';
import type { Host } from '../../platform/host.js';
import { SNAPSHOT_KEY } from '../../platform/store.js';
import { ChardError } from '../../util/errors.js';
import { writeBackup, type Backup } from './backup.js';
import { belongsInBackup, holdsRows, storedEntries, type StoreEntries } from './stored-library.js';

/** An OperationContext is one. This much can be had where the present library does not open. */
export interface RestoreContext {
  readonly host: Pick<Host, 'name' | 'files'>;
  readonly config: Config;
  readonly openLibrary: OpenLibrary;
}

export interface LibrarySummary {
  tracks: number;
  albums: number;
  /** The changes in its history. */
  batches: number;
  interrupted: boolean;
}

const NO_LISTENERS = { emit: async () => [], listens: () => false };
const isInterrupted = ({ state }: Batch): boolean => state === 'interrupted';

/** Opens a copy in memory, with no plugins. Gives `entries` back with the change log folded into the SQLite file. */
export async function tryLibrary(
  { host, config, openLibrary }: RestoreContext,
  entries: StoreEntries,
): Promise<{ entries: StoreEntries; summary: LibrarySummary }> {
  const store = createMemoryStore();
  await store.commit(entries.filter(([key]) => holdsRows(key)));
  const library = await openLibrary({ config, store });
  try {
    const history = openChangeRunner({ library, files: host.files, store, events: NO_LISTENERS }).history();
    const summary = {
      tracks: library.count('item'),
      albums: library.count('album'),
      batches: history.length,
      interrupted: history.some(isInterrupted),
    };
    await library.compact();
    return { entries: [...(await storedEntries(store)), ...entries.filter(([key]) => !holdsRows(key))], summary };
  } finally {
    await library.close();
  }
}

/** What the store is to hold for this backup, in this music folder. Throws unless its library opens. Changes nothing. */
export async function prepareRestore(context: RestoreContext, backup: Backup): ReturnType<typeof tryLibrary> {
  const entries = new Map(backup.entries.filter(([key]) => belongsInBackup(key)));
  const database = entries.get(SNAPSHOT_KEY);
  if (database?.length) entries.set(SNAPSHOT_KEY, await relocated(context, database, backup.directory));
  return tryLibrary(context, [...entries]);
}

/** A library that an older beets shares has full paths, which must start at the folder that it is restored for. */
async function relocated({ host, config }: RestoreContext, database: Uint8Array, from = config.directory) {
  const sqlite = await loadSqlite();
  const sql = openDatabase(sqlite, new Uint8Array(database), from);
  try {
    if (!hasOlderLayout(sql)) return database;
    // No beets shares the app's library, and a browser never learns where its folder is.
    if (host.name === 'browser') markAsCurrent(sql);
    return storedFile(sqlite, sql, config.directory, readMeta(sql, SEQUENCE_KEY));
  } finally {
    sql.close();
  }
}

/** Only the present journal knows where the files of an interrupted change are. */
export function refuseInterrupted(present: Pick<LibrarySummary, 'interrupted'> | readonly Batch[]): void {
  if (!('interrupted' in present ? present.interrupted : present.some(isInterrupted))) return;
  throw new ChardError(
    msg('interrupted-change', 'A change was interrupted. Find it in the history, and finish or undo it first.'),
  );
}

/** A backup of a library that is being replaced, byte for byte, whether or not it opens. */
export const packReplaced = (
  { config }: Pick<RestoreContext, 'config'>,
  folder: string,
  former: StoreEntries,
): Promise<Uint8Array> =>
  writeBackup({
    folder,
    directory: config.directory,
    time: Date.now(),
    entries: former.filter(([key]) => belongsInBackup(key)),
  });
