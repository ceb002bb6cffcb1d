import { expect, test } from 'vitest';
import { titles } from '../../query/support.js';
import { testSession } from '../../support/session.js';

const tracks = ['Varðeldur', 'The Long Tomorrow', 'rudlerav', 'Dvořák', 'Dvor\u030Ca\u0301k II'].map((title) => ({
  title,
}));

test.each([
  ['plugins: fuzzy', '~Vareoldur', ['Varðeldur']],
  ['plugins: fuzzy', 'title:~tomorow', ['The Long Tomorrow']],
  ['plugins: fuzzy', '~TOMORROW', []],
  ['plugins: fuzzy\nfuzzy: {threshold: 1}', '~vareoldur', []],
  ['plugins: fuzzy\nfuzzy: {prefix: "@"}', '@vareoldur', ['Varðeldur']],
  ['plugins: bareasc', '#dvorak', ['Dvořák', 'Dvor\u030Ca\u0301k II']],
  ['plugins: bareasc', 'title:#Vardeldur', ['Varðeldur']],
  ['plugins: bareasc', '#DVORAK', []],
  ['', '#dvorak', []],
])('with %j, %s', async (config, query, expected) => {
  const { library } = await testSession({ config, tracks });
  expect(titles(library, query)).toEqual(expected);
});

test('a threshold that is no ratio is reported', async () => {
  const { warnings } = await testSession({ config: 'plugins: fuzzy\nfuzzy: {threshold: 70}' });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('from 0 to 1') }]);
});
