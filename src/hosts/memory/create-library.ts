import { readConfig } from '../../config/config.js';
import { describeWarning } from '../../config/types.js';
import { msg } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { LibraryError } from '../../library/schema.js';
import type { Album, Item, LibraryView } from '../../library/types.js';
import { ChardError, expectArgument } from '../../util/errors.js';
import { relativeTo } from '../../util/path.js';
import { SNAPSHOT_KEY } from '../../platform/store.js';
import { createMemoryStore } from '../../library/memory-store.js';
import { storedTrack } from '../../albums/grouping.js';
import { withAlbumUpkeep } from '../../albums/upkeep.js';
import { commonValues } from '../../albums/values.js';
import { createMemoryHost } from './host.js';
import { openSession } from '../../session/session.js';

export interface LibraryOptions {
  /** A beets `config.yaml`, as text or as the file's bytes. Its plugins are loaded, and its Python is run. */
  config?: string | Uint8Array;
  /** A beets `library.db`. It is copied, never changed. */
  database?: Uint8Array | ArrayBuffer;
  /** In a page or a worker, for inline fields: the folder that serves Pyodide's files. */
  pythonUrl?: string;
}

/** A library in memory. It touches no music file. */
export interface Library extends Pick<LibraryView, 'items' | 'albums' | 'item' | 'album' | 'planMoves'> {
  /** What in the config is unknown, misspelt or without effect. */
  readonly warnings: readonly string[];
  addItem(values: Values): Item;
  /** Takes its album-level fields from the tracks, and then from `values`, which the tracks repeat. */
  addAlbum(items: readonly Item[], values?: Values): Album;
  /** `null` empties a field, or removes a flexible one. An album's tracks repeat its changes. */
  update(model: Item | Album, values: Values): void;
  /** An album goes with its tracks, and with the last of them. */
  remove(model: Item | Album): void;
  /** May be nested, and cannot wait. An error takes back the work of the levels that it leaves. */
  transaction<Result>(work: () => Result): Result;
  /** A `library.db` that beets opens. */
  export(): Uint8Array;
  close(): Promise<void>;
}

export async function createLibrary({ config, database, pythonUrl }: LibraryOptions = {}): Promise<Library> {
  expectArgument(typeof (config ?? '') === 'string' || ArrayBuffer.isView(config), 'config', 'YAML, as text or bytes');
  const store = createMemoryStore();
  if (database !== undefined) await store.commit([[SNAPSHOT_KEY, bytesOf(database)]]);
  const session = await openSession(createMemoryHost({ store, pythonUrl }), readConfig(config ?? ''));
  const { library } = session;
  return {
    warnings: session.warnings.map(describeWarning),
    items: (query) => library.items(checked(query)),
    albums: (query) => library.albums(checked(query)),
    item: (id) => library.item(id),
    album: (id) => library.album(id),
    planMoves: (query) => library.planMoves(checked(query)),
    addItem: (values) => addItem(library, values),
    addAlbum: (items, values = {}) => library.transaction(() => addAlbum(library, items, values)),
    update: (model, values) => update(library, model, values),
    remove(model) {
      const items = model.kind === 'album' ? model.items() : [model];
      library.apply([...library.removingItems(items.map(({ id }) => id)), ...library.removing(model.kind, model.id)]);
    },
    transaction: (work) => library.transaction(work),
    export: () => library.exportDatabase(),
    close: () => session.close(),
  };
}

function checked(query = ''): string {
  expectArgument(typeof query === 'string', 'A query', 'text');
  return query;
}

function bytesOf(database: Uint8Array | ArrayBuffer): Uint8Array {
  if (!ArrayBuffer.isView(database) && !(database instanceof ArrayBuffer)) {
    throw new LibraryError(msg('not-a-library', "database must be the bytes of a library.db, not the file's name."));
  }
  if (database.byteLength === 0)
    throw new LibraryError(msg('not-a-library', 'This file is not a beets library: it is empty.'));
  return database instanceof ArrayBuffer ? new Uint8Array(database) : database;
}

function withStoredPaths({ config }: LibraryCore, values: Values): Values {
  const paths = ['path', 'artpath'].flatMap((field) => {
    const path = values[field];
    return typeof path === 'string' ? [[field, relativeTo(config.directory, path)] as const] : [];
  });
  return { ...values, ...Object.fromEntries(paths) };
}

function addItem(library: LibraryCore, values: Values): Item {
  const change = library.adding('item', withStoredPaths(library, values));
  library.apply([change]);
  return library.item(change.id) as Item;
}

function addAlbum(library: LibraryCore, items: readonly Item[], values: Values): Album {
  if (items.length === 0) throw new ChardError(msg('album-empty', 'An album needs at least one track.'));
  const change = library.adding('album', commonValues(items.map(storedTrack)));
  const joining = items.flatMap(({ id }) => library.editing('item', id, { album_id: change.id }) ?? []);
  library.apply(withAlbumUpkeep(library, [change, ...joining], { regroup: false }));
  const album = library.album(change.id) as Album;
  update(library, album, values);
  return album;
}

function update(library: LibraryCore, { kind, id }: Item | Album, given: Values): void {
  const values = withStoredPaths(library, given);
  const changes = kind === 'album' ? library.editingAlbum(id, values) : [library.editing(kind, id, values)];
  library.apply(changes.filter((change) => change !== undefined));
}
