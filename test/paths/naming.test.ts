import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import { NO_EXTENSIONS } from '../../src/library/extensions.js';
import type { Values } from '../../src/library/fields.js';
import { legalPortableName } from '../../src/util/legal-name.js';
import { isAbsolute } from '../../src/util/path.js';
import { testLibrary } from '../support/library.js';

const formatted = (template: string) => [{ query: 'singleton', template }];

test.for<[string, string, Values, string]>([
  ['', '$artist/$title', { artist: '.dot.', title: ' a:b? ', path: 'x.FLAC' }, '_dot_/a_b_.flac'],
  ['', '$artist/$title', { artist: 'A' }, 'A.mp3'],
  ['', '$artist/ $title', { artist: 'A' }, 'A/_mp3.mp3'],
  ['', '%if{1,$artist/}$title', { artist: 'A', title: 'Cafe\u0301' }, 'A/Café.mp3'],
  ['', '$title', { title: 'Vol. 2', path: 'bare' }, 'Vol. 2'],
  ['asciify_paths: yes', '$artist/$title', { artist: 'Ärzte', title: 'a½' }, 'Arzte/a 1_2.mp3'],
  [
    'replace: {"(?i)vol\\\\. (?P<n>\\\\d)": "V\\\\g<n>", "(a)\\\\1": "\\\\1"}',
    '$title',
    { title: 'VOL. 2 baa' },
    'V2 ba.mp3',
  ],
  ['max_filename_length: 11', '$artist/$title', { artist: '東京東京', title: '🎵🎵' }, '東京東/🎵.mp3'],
  [
    'max_filename_length: 8\nreplace: {q: x}',
    '$artist/$title',
    { artist: 'abcdefg h', title: 'abc d' },
    'abcdefg/abc.mp3',
  ],
  ['max_filename_length: 8\nreplace: {a: aa}', '$title', { title: 'ab?cdef' }, 'aab_.mp3'],
  ['replace: {q: x}', '/../$artist/./$title', { artist: '..', title: 'a' }, '_/_/a.mp3'],
  ['replace: {q: x}', 'C:/.Chard-Trash/$title', { title: 'a' }, 'C_/_Chard-Trash/a.mp3'],
  ['replace: {q: /../}', '$title', { title: 'aqb' }, 'a/_/b.mp3'],
])('with %j, %j of %j is %j', async ([config, template, values, expected]) => {
  const { paths } = await testLibrary([values], config);
  expect(paths.destination(1, { formats: formatted(template) })).toBe(expected);
});

test('names are at most 200 bytes by default', async () => {
  const library = await testLibrary([{ artist: 'é'.repeat(150), title: 'a'.repeat(300) }]);
  expect(library.item(1)!.destination()).toBe(`Non-Album/${'é'.repeat(100)}/${'a'.repeat(196)}.mp3`);
});

test('the first format that matches wins, and the built-in ones come last', async () => {
  const config = 'paths:\n  default: D/$title\n  year:1990: Y/$title\n  mood:calm: M/$title';
  const album = (name: string, values: Values) => ({ album: name, title: name, ...values });
  const tracks = [
    album('a', { year: 1990, mood: 'calm' }),
    album('b', { mood: 'calm', comp: true }),
    album('c', { comp: true }),
    album('d', {}),
  ];
  const { moves } = (await testLibrary(tracks, config)).planMoves('id+');
  expect(moves.map(({ rule, to }) => [rule, to])).toEqual([
    ['year:1990', 'Y/a.mp3'],
    ['mood:calm', 'M/b.mp3'],
    ['comp', 'Compilations/c/00 c.mp3'],
    ['default', 'D/d.mp3'],
  ]);
});

test('a format with a bad query is refused by name', async () => {
  const { paths } = await testLibrary([{}]);
  expect(() => paths.planMoves('', { formats: [{ query: 'year:soon', template: 'x' }] })).toThrow('"year:soon"');
});

test('a plan warns of unknown names, holds back failures, and notes what the host refuses', async () => {
  const { paths } = await testLibrary([
    { title: 'con', comments: '3' },
    { title: 'b', comments: 'x' },
  ]);
  const formats = formatted('$nosuch/%left{$title,$comments}');
  const { moves, warnings } = paths.planMoves([1, 2], { formats, legalName: legalPortableName });
  expect(warnings).toEqual([expect.stringContaining('There is no field $nosuch')]);
  expect(moves).toMatchObject([
    { to: '$nosuch/con_.mp3', status: 'moves', notes: [expect.stringContaining('con.mp3')] },
    { to: '2.mp3', status: 'failed', reason: expect.stringContaining('whole number') },
  ]);
  expect(() => paths.destination(2, { formats })).toThrow('2.mp3 has no destination');
});

test("a cover is named by art_filename in its album's folder", async () => {
  const { paths } = await testLibrary([{ album: 'A/B?' }], 'art_filename: ../$album');
  expect(paths.artDestination(1, 'x/y', '.jpg')).toBe('x/y/__/A_B_.jpg');
});

test('no tag, format or replacement leaves the music folder or passes the length limit', async () => {
  const library = await testLibrary([{}]);
  const textOf = (...pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((list) => list.join(''));
  const nasty = ['.', '..', '/', ' ', 'a', 'C:', '…', '／', '東京東京', '.chard-trash'];
  const settings = fc.record({
    replace: fc.dictionary(fc.constantFrom('a', '^', '$', '.+', ' ', '_'), textOf(...nasty), {
      minKeys: 1,
      maxKeys: 2,
    }),
    path_sep_replace: textOf(...nasty),
    asciify_paths: fc.boolean(),
    max_filename_length: fc.constantFrom(16, 200),
  });
  const holds = fc.property(
    settings,
    textOf(...nasty, '\\'),
    textOf(...nasty, '\\', '$title', '%ifdef{title}'),
    (config, title, template) => {
      library.configure(readConfig(JSON.stringify(config)), NO_EXTENSIONS);
      library.apply([library.editing('item', 1, { title }) ?? []].flat());
      const path = library.paths.destination(1, { formats: formatted(template) });
      expect(isAbsolute(path)).toBe(false);
      expect(path.split(/[/\\]/)).not.toContain('..');
      for (const name of path.split('/')) {
        expect(['', '.', '.chard-trash']).not.toContain(name);
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(config.max_filename_length);
      }
    },
  );
  fc.assert(holds, { seed: 6, numRuns: 1500 });
});
