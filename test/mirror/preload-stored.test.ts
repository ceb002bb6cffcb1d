import { expect, it, vi } from 'vitest';
import { testLibrary } from '../support/library.js';

const FIELDS = ['title', 'length', 'genres', 'mood'];
const TRACKS = [
  { title: 'Dawn', length: 1.5, genres: ['Folk'], mood: 'calm' },
  { title: 'Noon', length: 2.5 },
];

it('reads in steps what is then had with no more SQL, and follows later edits', async () => {
  const library = await testLibrary(TRACKS);
  const checkpoint = vi.fn(async () => {});
  await library.mirror.preloadStored('item', FIELDS, checkpoint);
  const prepare = vi.spyOn(Reflect.get(library, 'database') as { prepare(): void }, 'prepare');
  expect(FIELDS.map((field) => library.column('item', field, [1, 2], { stored: true }))).toEqual([
    ['Dawn', 'Noon'],
    [1.5, 2.5],
    [['Folk'], []],
    ['calm', undefined],
  ]);
  expect([prepare.mock.calls.length, checkpoint.mock.calls.length > 2]).toEqual([0, true]);
  library.apply([library.editing('item', 2, { title: 'Dusk' })!, library.adding('item', { title: 'Rain' })]);
  expect(library.column('item', 'title', [1, 2, 3])).toEqual(['Dawn', 'Dusk', 'Rain']);
});

it.each([1, 2, 3, 4, 5])('keeps no value that an edit at step %i has outdated', async (step) => {
  const library = await testLibrary(TRACKS);
  let steps = 0;
  await library.mirror.preloadStored('item', FIELDS, async () => {
    if (++steps === step) library.apply([library.editing('item', 1, { title: 'Dusk', length: 9 })!]);
  });
  expect(['title', 'length'].map((field) => library.column('item', field, [1])[0])).toEqual(['Dusk', 9]);
});

it('gives way to a search that reads the same column meanwhile', async () => {
  const library = await testLibrary(TRACKS);
  const found: number[][] = [];
  await library.mirror.preloadStored(
    'item',
    FIELDS,
    async () => void found.push([...library.ids('item', 'title:noon')]),
  );
  expect(new Set([...found.flat(), ...library.ids('item', 'title:noon')])).toEqual(new Set([2]));
});
