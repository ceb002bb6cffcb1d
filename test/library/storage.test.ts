import { describe, expect, it } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import { openLibrary } from '../../src/session/open-library.js';
import { loadSqlite } from '../../src/library/sqlite.js';
import { SNAPSHOT_KEY, type Store } from '../../src/platform/store.js';
import { createMemoryStore } from '../../src/library/memory-store.js';
import { createLibrary } from '../../src/hosts/memory/create-library.js';
import { addTracks } from '../support/library.js';

const config = readConfig('directory: /music');
const titlesIn = async (store: Store) =>
  (await openLibrary({ config, store })).items('id+').map((item) => item.get('title'));
const contents = async (store: Store) =>
  Promise.all((await store.keys('')).map(async (key) => [key, await store.get(key)]));

async function database(sql: string, from?: Uint8Array) {
  const file = new (await loadSqlite()).Database(from);
  file.exec(sql);
  return file.export();
}

async function select(bytes: Uint8Array, sql: string) {
  return new (await loadSqlite()).Database(bytes.slice()).exec(sql)[0]?.values;
}

describe('the stored library', () => {
  it('holds what was saved and no more, with or without compaction', async () => {
    const store = createMemoryStore();
    const library = await openLibrary({ config, store });
    addTracks(library, [{ title: 'One' }]);
    await library.compact();
    addTracks(library, [{ title: 'Two' }]);
    await library.save();
    addTracks(library, [{ title: 'Never saved' }]);
    expect(await titlesIn(store)).toEqual(['One', 'Two']);
  });

  it('stores an edit in about its own size', async () => {
    const store = createMemoryStore();
    const library = await openLibrary({ config, store });
    addTracks(library, Array(500).fill({ title: 'Same' }));
    await library.compact();
    library.apply([library.editing('item', 7, { title: 'Other' })!]);
    await library.save();
    const sizes = await Promise.all((await store.keys('log/')).map(async (key) => (await store.get(key))!.length));
    expect(sizes).toHaveLength(1);
    expect(sizes[0]).toBeLessThan(200);
  });

  it.each([0, 1, 2])('loses nothing when a compaction fails after %i writes', async (writes) => {
    const store = createMemoryStore();
    let allowed = Infinity;
    const commit: Store['commit'] = async (entries) => {
      await store.commit(entries.slice(0, allowed));
      if (entries.length > allowed) throw new Error('full');
    };
    const library = await openLibrary({ config, store: { ...store, commit } });
    for (const title of ['One', 'Two']) {
      addTracks(library, [{ title }]);
      await library.save();
    }
    addTracks(library, [{ title: 'Three' }]);
    allowed = writes;
    await expect(library.compact()).rejects.toThrow('full');
    expect((await titlesIn(store)).slice(0, 2)).toEqual(['One', 'Two']);
    allowed = Infinity;
    await library.save();
    expect(await titlesIn(store)).toEqual(['One', 'Two', 'Three']);
  });

  it.each([
    [
      'file',
      async (file: Uint8Array) =>
        [SNAPSHOT_KEY, await database("UPDATE chard_meta SET value = 99 WHERE key = 'format'", file)] as const,
    ],
    ['log entry', async () => ['log/000000000001', new TextEncoder().encode('{"format":99,"changes":[]}')] as const],
  ])('refuses a %s from a newer version untouched', async (_, newer) => {
    const store = createMemoryStore();
    await store.commit([await newer((await createLibrary()).export())]);
    const before = await contents(store);
    await expect(openLibrary({ config, store })).rejects.toThrow('saved by a newer Chard');
    expect(await contents(store)).toEqual(before);
  });
});

describe("beets' library.db", () => {
  const older = () =>
    database(`
      CREATE TABLE items (id INTEGER PRIMARY KEY, path BLOB, album_id INTEGER, title TEXT, genre TEXT, added REAL, rare TEXT);
      CREATE TABLE albums (id INTEGER PRIMARY KEY, artpath BLOB, album TEXT, genre TEXT);
      CREATE TABLE item_attributes (id INTEGER PRIMARY KEY, entity_id INTEGER, key TEXT, value TEXT, UNIQUE (entity_id, key) ON CONFLICT REPLACE);
      INSERT INTO items VALUES (41, CAST('/music/Low/Canada.mp3' AS BLOB), 9, 'Canada', 'Rock; Folk, Dark', 1000000000.5, 'kept');
      INSERT INTO albums VALUES (9, CAST('/music/Low/cover.jpg' AS BLOB), 'Trust', 'Rock');
      INSERT INTO item_attributes VALUES (1, 41, 'mood', 'calm');`);

  it('opens in the older layout with ids, dates and flexible fields', async () => {
    const item = (await openLibrary({ config, database: await older() })).item(41)!;
    expect([
      item.path,
      item.get('genres'),
      item.get('added'),
      item.get('mood'),
      item.album()!.stored('artpath'),
    ]).toEqual(['Low/Canada.mp3', ['Rock', 'Folk, Dark'], 1000000000.5, 'calm', 'Low/cover.jpg']);
  });

  it("is never changed in its caller's hands", async () => {
    const given = Buffer.from(await older());
    const before = Buffer.from(given);
    await Promise.all([createLibrary({ database: given }), openLibrary({ config, database: given })]);
    expect(given.equals(before)).toBe(true);
  });

  it('is stored again in the layout that it came in, with the columns that Chard does not know', async () => {
    const store = createMemoryStore();
    await store.commit([[SNAPSHOT_KEY, await older()]]);
    const library = await openLibrary({ config, store });
    library.apply([library.editing('item', 41, { path: 'New.mp3', genres: ['Jazz', 'Pop'] })!]);
    await library.compact();
    expect(await select((await store.get(SNAPSHOT_KEY))!, 'SELECT CAST(path AS TEXT), genre, rare FROM items')).toEqual(
      [['/music/New.mp3', 'Jazz; Pop', 'kept']],
    );
  });

  it('reads the genre of a track that an older beets added to an export', async () => {
    const added = await database(
      "INSERT INTO items (id, title, genre) VALUES (5, 'New', 'Dub')",
      (await createLibrary()).export(),
    );
    expect((await createLibrary({ database: added })).item(5)!.get('genres')).toEqual(['Dub']);
  });

  it.each([
    ['not an SQLite database', async () => new TextEncoder().encode('directory: ~/Music')],
    ['it is empty', async () => new Uint8Array()],
    ["without beets' items and albums", () => database('CREATE TABLE notes (text TEXT)')],
    ['damaged', async () => (await older()).slice(0, 5000)],
  ])('is refused when %s', async (reason, make) => {
    await expect(createLibrary({ database: await make() })).rejects.toThrow(reason);
  });
});
