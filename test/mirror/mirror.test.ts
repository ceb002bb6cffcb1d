import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import { INTEGER, type ModelKind } from '../../src/library/fields.js';
import type { LibraryCore } from '../../src/library/library-core.js';
import { openLibrary } from '../../src/session/open-library.js';
import { loadSqlite } from '../../src/library/sqlite.js';
import { reversed } from '../../src/library/transactions.js';
import type { RowChange } from '../../src/library/types.js';
import { computing } from '../query/support.js';
import { testLibrary } from '../support/library.js';

const text = fc.constantFrom('', 'a', 'É', 'a; b', '12');
const VALUES = {
  title: text,
  genres: fc.array(text.filter(Boolean), { maxLength: 2 }),
  length: fc.double({ min: 0, max: 1e4, noNaN: true }).map((seconds) => (seconds < 1e-9 ? 0 : seconds)),
  rg_track_gain: fc.option(fc.integer({ min: -99, max: 99 }).map((tenths) => tenths / 10)),
  comp: fc.boolean(),
  path: fc.constantFrom('a/1.mp3', '/outside/2.mp3', 'C:/3.mp3'),
  filesize: fc.nat(),
  album_id: fc.option(fc.integer({ min: 1, max: 4 })),
  shelf: fc.option(text),
  rating: fc.option(fc.nat(10)),
};
const FIELDS = [...Object.keys(VALUES), 'genre', 'artpath', 'unused'];
const itemValues = fc.record(VALUES, { requiredKeys: [] });
const albumValues = fc.record({ shelf: VALUES.shelf, artpath: fc.option(VALUES.path) }, { requiredKeys: [] });
const step = fc.record({
  action: fc.constantFrom('add', 'edit', 'edit', 'editAlbum', 'remove', 'undo', 'rehearse', 'forget'),
  pick: fc.nat(),
  itemValues,
  albumValues,
});

/** A model reads its own row from SQLite, so it is a second opinion on the mirror. */
function expectMirrored(library: LibraryCore, kind: ModelKind, ids: number[]) {
  for (const field of FIELDS.filter((name) => kind === 'item' || name !== 'path')) {
    const models = ids.map((id) => library[kind](id));
    expect(library.column(kind, field, ids), field).toEqual(models.map((model) => model?.get(field)));
    expect(library.column(kind, field, ids, { stored: true }), field).toEqual(
      models.map((model) => model?.stored(field)),
    );
  }
}

test.each([10, 1500])('columns of %i tracks follow edits, removals, undo and rollback', async (size) => {
  const tracks = Array.from({ length: size }, (_, n) => ({ title: `t${n}`, album: `a${n % 4}` }));
  const types = { item: new Map([['rating', INTEGER]]), album: new Map() };
  const library = await testLibrary(tracks, "directory: /mu'sic", { ...computing({}), types });
  const history: RowChange[][] = [];
  const watched = Array.from({ length: 14 }, (_, n) => size - 9 + n);
  const expectAll = () => {
    expectMirrored(library, 'item', watched);
    expectMirrored(library, 'album', [1, 2, 3, 4, 5]);
  };
  for (const { action, pick, itemValues, albumValues } of fc.sample(step, { seed: 1, numRuns: 200 })) {
    const id = watched[pick % watched.length]!;
    const album = 1 + (pick % 4);
    const edit = () => (library.item(id) ? [library.editing('item', id, itemValues) ?? []].flat() : []);
    const change = (changes: RowChange[]) => {
      library.apply(changes);
      history.push(changes);
    };
    if (action === 'add') change([library.adding('item', itemValues)]);
    if (action === 'edit') change(edit());
    if (action === 'editAlbum' && library.album(album))
      change([library.editing('album', album, albumValues) ?? []].flat());
    if (action === 'remove' && library.item(id)) change(library.removingItems([id]));
    if (action === 'undo') library.apply(reversed(history.pop() ?? []));
    if (action === 'rehearse') library.rehearse([...edit(), library.adding('item', itemValues)], expectAll);
    if (action === 'forget') library.mirror.dispose();
    expectAll();
    expect(library.ids('item')).toHaveLength(library.count('item'));
  }
});

test('a number keeps every digit', async () => {
  const lengths = fc.sample(fc.double({ min: 1e-6, max: 2e9, noNaN: true }), { seed: 1, numRuns: 2000 });
  const library = await testLibrary(lengths.map((length) => ({ length })));
  expect(library.column('item', 'length', library.ids('item'))).toEqual(lengths);
});

test('a NUL that another program left in a value does not shift the rows after it', async () => {
  const database = new (await loadSqlite()).Database((await testLibrary([{}, {}, { title: 'last' }])).exportDatabase());
  database.run(
    `UPDATE items SET title = 'a' || char(0) || 'b' WHERE id = 1; UPDATE items SET title = NULL WHERE id = 2`,
  );
  const library = await openLibrary({ config: readConfig(''), database: database.export() });
  onTestFinished(() => library.close());
  expect([...library.ids('item', 'last')]).toEqual([3]);
  expect(library.column('item', 'title', [1, 2])).toEqual(['ab', '']);
});

test("an album's path and total follow its tracks", async () => {
  const tracks = [1, 2].map((disc) => ({
    album: 'A',
    disc,
    disctotal: 2,
    tracktotal: disc * 10,
    path: `a/${disc}/1.mp3`,
  }));
  const library = await testLibrary(tracks, 'directory: /music\nper_disc_numbering: yes');
  const derived = () => ['path', 'albumtotal'].map((field) => library.album(1)!.get(field));
  expect(derived()).toEqual(['/music/a/1', 30]);
  library.apply([library.editing('item', 1, { path: 'b/1.mp3', tracktotal: 5 })!]);
  expect(derived()).toEqual(['/music/b', 25]);
  library.configure(readConfig('directory: /moved'), library.extensions);
  expect(derived()).toEqual(['/moved/b', 5]);
  library.apply([library.editing('item', 1, { artist_sort: 'Last' })!]);
  expect(derived()).toEqual(['/moved/a/2', 20]);
});

test('a computed field is kept until the library changes, and sees the field that it hides', async () => {
  const compute = vi.fn((ids, library) => library.column('item', 'title', ids).map((title: string) => `${title}!`));
  const library = await testLibrary([{ title: 'a' }, { title: 'b' }], '', computing({ title: compute }));
  expect(library.column('item', 'title', [2, 1, 7])).toEqual(['b!', 'a!', undefined]);
  expect([...library.ids('item', 'title:=a!')]).toEqual([1]);
  expect(compute).toHaveBeenCalledTimes(1);
  library.apply([library.editing('item', 1, { title: 'c' })!]);
  expect(library.column('item', 'title', [1])).toEqual(['c!']);
  expect(library.column('item', 'title', [1], { stored: true })).toEqual(['c']);
});

test("a track shows its album's computed field, and a failure stays with its row", async () => {
  const size = (ids: ArrayLike<number>) => Array.from(ids, (id) => (id === 1 ? new Error('no size') : id));
  const library = await testLibrary([{ album: 'A' }, { album: 'B' }, {}], '', computing({}, { size }));
  expect(library.column('item', 'size', [1, 2, 3])).toEqual([undefined, 2, undefined]);
  expect(library.mirror.column('item', 'size').cellsAt([0])).toEqual([new Error('no size')]);
});

test('distinct values are counted, a list once for each entry', async () => {
  const library = await testLibrary([{ genres: ['Pop', 'Rock'] }, { genres: ['Rock'] }, { genres: ['Jazz'] }]);
  library.apply([library.editing('item', 3, { genres: ['Folk'] })!]);
  const counts = (among?: number[]) =>
    library.mirror.distinct('item', 'genres', { among }).map(({ value, count }) => `${value} ${count}`);
  expect(counts()).toEqual(['Rock 2', 'Folk 1', 'Pop 1']);
  expect(counts([2, 9])).toEqual(['Rock 1']);
});

test('endless edits do not grow a dictionary without end', async () => {
  const library = await testLibrary([{ title: 'a' }]);
  for (let n = 0; n < 3000; n++) {
    library.apply([library.editing('item', 1, { title: `take ${n}` })!]);
    expect(library.mirror.column('item', 'title').entryCount).toBeLessThan(1100);
  }
});
