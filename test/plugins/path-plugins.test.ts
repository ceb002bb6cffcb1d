import { describe, expect, test } from 'vitest';
import type { Values } from '../../src/library/fields.js';
import { testSession } from '../support/session.js';
import { shown, warningsOf } from './support.js';

const open = (plugin: string, section: string, tracks: Values[] = [{}]) =>
  testSession({ config: `plugins: ${plugin}\n${plugin}: ${section}`, tracks });

const YEARS = "bucket_year: ['1950-69', 1980s, 1990s, '2000-05']";

test.each([
  ['the', '{}', '%the{The Ghost}|%the{an Owl}|%the{Theory}|%the{The}|%the{}', 'Ghost, The|Owl, an|Theory|The|'],
  ['the', '{ a: no, strip: yes }', '%the{The Ghost}|%the{A Ghost}', 'Ghost|A Ghost'],
  ['the', "{ format: '{1}_{0} {{x}}', patterns: ['^(Die|Les)\\s'] }", '%the{die Ärzte}', 'die_Ärzte {x}'],
  [
    'substitute',
    "{ '^(.*?) feat\\. .*': '\\1', LOW: High, x: }",
    '%substitute{Low x feat. Air}|%substitute{}',
    'High |',
  ],
  [
    'bucket',
    '{ bucket_alpha: [A-F, xyz, 0-9, А-Я] }',
    '%bucket{bee}|%bucket{Yak}|%bucket{7}|%bucket{owl}|%bucket{юг}|%bucket{}',
    'A-F|xyz|0-9|O|А-Я|',
  ],
  [
    'bucket',
    "{ bucket_alpha: ['#', A-Z], bucket_alpha_regex: { '#': '[^a-z]' } }",
    '%bucket{1999,alpha}|%bucket{a}',
    '#|A-Z',
  ],
  [
    'bucket',
    `{ ${YEARS} }`,
    '%bucket{1969}|%bucket{1975}|%bucket{1989}|%bucket{2005,year}|%bucket{2006}',
    '1950-69|1975|1980s|2000-05|2006',
  ],
  ['bucket', "{ bucket_year: ['1998-02'] }", '%bucket{2002}|%bucket{2003}', '1998-02|2003'],
  [
    'bucket',
    "{ bucket_year: ['1950-59', '1965-74'], extrapolate: yes }",
    '%bucket{1914}|%bucket{1961}|%bucket{2021}|%bucket{0000}',
    '1910-19|1960-64|2015-24|0000',
  ],
])('%s: %s', async (plugin, section, template, expected) => {
  const session = await open(plugin, section);
  expect(warningsOf(session)).toEqual([]);
  expect(shown(session, template)).toEqual([expected]);
});

test.each([
  ['the', "{ format: '{2}' }", 'not {2}'],
  ['the', '{ patterns: [die] }', 'in the middle of a name'],
  ['substitute', "{ a: '\\2' }", 'substitute was not loaded'],
  ['bucket', '{ bucket_year: [80s] }', '"80s" must start with a year of four digits'],
  ['bucket', "{ bucket_alpha: ['#'] }", 'has no letter or digit'],
  ['types', '{ rating: number }', 'types.rating must be int, float, bool or date'],
  ['rewrite', '{ artist: Low }', 'must be a field, a space and a pattern'],
  ['rewrite', '{ artsit low: Low }', 'no field artsit'],
  ['advancedrewrite', '[{ artist a: A, artist b: B }]', 'needs a dash'],
  ['advancedrewrite', '[{ match: low }]', 'needs replacements'],
  ['advancedrewrite', '[{ match: low, replacements: { title: [a, b] } }]', 'title must be one value'],
])('%s explains the mistake in %s', async (plugin, section, message) => {
  expect(warningsOf(await open(plugin, section))).toEqual([expect.stringContaining(message)]);
});

test('types makes a flexible field sort and match as a number', async () => {
  const { library } = await open('types', '{ rating: int }', [{ rating: '10' }, { rating: '9' }, { rating: '2' }]);
  expect([...library.ids('item', 'rating:3.. rating+')]).toEqual([2, 1]);
});

test('albumtypes lists types in the order given, and spares various artists the obvious', async () => {
  const albumtypes = ['compilation', 'live', 'ep'];
  const various = { album: 'B', albumtypes, mb_albumartistid: '89ad4ac3-39f7-470e-963a-56509c546377' };
  const tracks = [{ album: 'A', albumtypes }, various, { album: 'C' }];
  expect(shown(await open('albumtypes', '{}', tracks), '$atypes')).toEqual(['[EP][Live][Anthology]', '[EP][Live]', '']);
  const own = await open('albumtypes', "{ types: [live: L, ep: E], bracket: '' }", tracks);
  expect(shown(own, '$atypes')).toEqual(['LE', 'LE', '']);
});

describe('rewriting', () => {
  const tracks = [
    { artist: 'AIR LOW', albumartist: 'Air low trio', album: 'A', title: 'One', year: 1999, genres: ['Rock', 'Jazz'] },
    { artist: 'Not Air Low', albumartist: 'Not Air Low', album: 'B', title: 'Two', year: 2010, genres: ['Pop'] },
  ];

  test('matches from the start in any case, entry by entry, and leaves what is stored', async () => {
    const session = await open('rewrite', '{ artist air low: Low, genre rock: Stone, genres st: Pebble }', tracks);
    expect(shown(session, '$artist|$albumartist|$genres')).toEqual([
      'Low|Low|Pebble; Jazz',
      'Not Air Low|Not Air Low|Pop',
    ]);
    expect(session.library.album(1)!.get('albumartist')).toBe('Low');
    expect(session.library.item(1)!.stored('artist')).toBe('AIR LOW');
  });

  test('by query takes the first match, with several replacements and lists', async () => {
    const rules = `
      - { match: 'year:..2000', replacements: { album: Old, artists: [A, B], composers: C } }
      - { match: 'year:1990..', replacements: { album: New } }`;
    const session = await open('advancedrewrite', rules, tracks);
    expect(shown(session, '$album|$artists|$composers')).toEqual(['Old|A; B|C', 'New||']);
  });

  test('by a query on the field itself does not recurse', async () => {
    const session = await open(
      'advancedrewrite',
      "[{ match: 'title:one', replacements: { title: Two } }, { match: 'title:two', replacements: { title: Three } }]",
      tracks,
    );
    expect(shown(session, '$title')).toEqual(['Two', 'Three']);
  });

  test('by a bad query is reported, and names no file', async () => {
    const session = await open('advancedrewrite', "[{ match: 'year:soon', replacements: { title: X } }]", tracks);
    expect(session.logs).toEqual([expect.stringContaining('the rule for "year:soon" cannot match')]);
    expect(session.library.planMoves().counts.failed).toBe(2);
  });

  test("by one track's field leaves its album alone", async () => {
    const { library } = await open('advancedrewrite', "[{ match: 'title:one', replacements: { album: X } }]", tracks);
    expect(library.album(1)!.get('album')).toBe('A');
  });

  test.each([
    ['rewrite advancedrewrite', 'Second'],
    ['advancedrewrite rewrite', 'First'],
  ])('with %s acts on one field in that order', async (plugins, expected) => {
    const config = `plugins: ${plugins}\nrewrite: { title one: First }\nadvancedrewrite: [title first: Second]`;
    expect(shown(await testSession({ config, tracks }), '$title')).toEqual([expected, 'Two']);
  });
});
