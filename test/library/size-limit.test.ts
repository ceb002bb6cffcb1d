import { expect, onTestFinished, test } from 'vitest';
import { defaultConfig } from '../../src/config/config.js';
import { openLibrary } from '../../src/session/open-library.js';
import { MAX_TRACKS } from '../../src/library/size-limit.js';
import { loadSqlite } from '../../src/library/sqlite.js';

async function openWith(tracks: number) {
  const made = new (await loadSqlite()).Database();
  made.run(`
    CREATE TABLE albums (id INTEGER PRIMARY KEY);
    CREATE TABLE items (id INTEGER PRIMARY KEY, path BLOB, album_id INTEGER, title TEXT);
    CREATE INDEX idx_item_album_id ON items (album_id) WHERE album_id IS NOT NULL;
    WITH RECURSIVE ids (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids LIMIT ${tracks})
    INSERT INTO items (id) SELECT id FROM ids`);
  const database = made.export();
  made.close();
  const library = await openLibrary({ config: defaultConfig(), database });
  onTestFinished(() => library.close());
  return library;
}

test('a library with too many tracks is refused', async () => {
  await expect(openWith(MAX_TRACKS + 1)).rejects.toThrow('at most 2,000,000 tracks');
});

test('a full library takes a track only when one has left', async () => {
  const library = await openWith(MAX_TRACKS);
  const add = () => library.apply([library.adding('item', { path: 'new.mp3' })]);
  expect(add).toThrow('The library is full');
  library.apply(library.removingItems([1]));
  add();
  expect(library.count('item')).toBe(MAX_TRACKS);
});
