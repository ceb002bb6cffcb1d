import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { NO_EXTENSIONS } from '../../src/library/extensions.js';
import { testLibrary } from '../support/library.js';
import { computing, refusal, titles } from './support.js';

const named = (...names: string[]) => names.map((title) => ({ title }));

describe('text', () => {
  const [composed, decomposed] = ['Café', 'Cafe\u0301'];
  test.each([
    ['CAFÉ', [composed, decomposed]],
    ['cafe\u0301', [composed, decomposed]],
    ['title:=Café', [composed, decomposed]],
    ['title:=café', []],
    ['title::é$', [composed, decomposed]],
    ['οδοσ', ['ΟΔΟΣ']],
    ['title:=~οδος', ['ΟΔΟΣ']],
    ['istanbul', ['İstanbul']],
    ['title::(?i)^ist', ['İstanbul']],
    ['%', ['100%']],
    ['title:_', []],
    [`'1\\:1'`, ['1:1']],
    ['Title:100', ['100%']],
    ['nosuch:x', []],
    ['"a\0b"', []],
  ])('%s', async (query, expected) => {
    const library = await testLibrary(named(composed, decomposed, 'ΟΔΟΣ', 'İstanbul', '100%', '1:1'));
    expect(titles(library, query)).toEqual(expected);
  });

  test('a match never spans two values', async () => {
    expect(titles(await testLibrary(named('abc', 'def')), 'cd')).toEqual([]);
  });

  test('words that a shell has split keep their spaces and quotes', async () => {
    const library = await testLibrary(named("don't go", 'go'));
    expect(titles(library, ["title:don't go"])).toEqual(["don't go"]);
    expect(refusal(library, ['go', 'year:x'])).toMatchObject({ from: 8, to: 9 });
  });

  test('a field named like SQL is only a name', async () => {
    const library = await testLibrary([{ title: 'a', "x'--y": 'yes' }, { title: 'b' }]);
    expect(titles(library, `"x'--y:yes"`)).toEqual(['a']);
  });
});

describe('dates', () => {
  const at = (title: string, iso: string) => ({ title, added: Date.parse(iso) / 1000 });
  const tracks = [
    at('eve', '2023-12-31T23:59:59.900Z'),
    at('new', '2024-01-01T00:00Z'),
    at('leap', '2024-02-29T12:00Z'),
  ];

  test.each([
    ['added:2023', ['eve']],
    ['added:..2023-12-31T23:59:59', ['eve']],
    ['added:2024..', ['new', 'leap']],
    ['"added:2024-2-29 12"', ['leap']],
    ['added:-1w..', ['leap']],
    ['added:..-2m', ['eve', 'new']],
    ['added:+1d..', []],
    ['added:-999999999y..', ['eve', 'new', 'leap']],
  ])('%s', async (query, expected) => {
    vi.setSystemTime('2024-03-01T12:00Z');
    onTestFinished(() => void vi.useRealTimers());
    expect(titles(await testLibrary(tracks), query)).toEqual(expected);
  });

  test('are in local time', async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(titles(await testLibrary(tracks), 'added:2024-01-01')).toEqual(['eve', 'new']);
  });

  test.each(['added:2023-02-29', 'added:2024..2023', 'added:2024-01-01T24', 'added:soon'])(
    '%s is refused',
    async (query) => {
      expect(refusal(await testLibrary(), query).from).toBe(6);
    },
  );
});

describe('paths', () => {
  const paths = ['a/b/1.mp3', 'a/bc/2.mp3', '/elsewhere/3.mp3', 'e\u0301/4.mp3'];
  const tracks = [...paths.map((path, n) => ({ path, title: `${n + 1}` })), { title: 'AC/DC' }];

  test.each([
    ['path:a/b', ['1']],
    ['path:a/b/', ['1']],
    ['path:A/b', []],
    ['path:a/bc/../b/./1.mp3', ['1']],
    ['path:/elsewhere', ['3']],
    ['path:../elsewhere', ['3']],
    ['path:é', ['4']],
    ['path:/music', ['1', '2', '4', 'AC/DC']],
    ['path:/', ['1', '2', '3', '4', 'AC/DC']],
    ['path:/mus', []],
    ['a/bc', ['2']],
    ['-/music', ['3']],
    ['ac/dc', ['AC/DC']],
  ])('%s', async (query, expected) => {
    expect(titles(await testLibrary(tracks, 'directory: /music/'), query)).toEqual(expected);
  });
});

describe('sorting', () => {
  test('a sort name stands in for the artist', async () => {
    const tracks = [
      { title: 'the', artist: 'The Ash', artist_sort: 'Ash, The' },
      { title: 'birch', artist: 'birch' },
    ];
    expect(titles(await testLibrary(tracks), '')).toEqual(['the', 'birch']);
  });

  test("the caller's order wins over the query's, and that over the config's", async () => {
    const library = await testLibrary(named('b', 'a', 'c'), 'sort_item: title-');
    expect(titles(library, '')).toEqual(['c', 'b', 'a']);
    expect(titles(library, 'title+')).toEqual(['a', 'b', 'c']);
    expect(titles(library, 'title+', { sort: [] })).toEqual(['b', 'a', 'c']);
    expect(library.queries.sortOf('item', 'x')).toEqual([{ field: 'title', descending: true }]);
  });

  test('letter case counts when the config says so', async () => {
    const library = await testLibrary(named('a', 'B'));
    expect(titles(library, 'title+')).toEqual(['a', 'B']);
    library.configure({ ...library.config, sort_case_insensitive: false }, NO_EXTENSIONS);
    expect(titles(library, 'title+')).toEqual(['B', 'a']);
  });

  test('no value comes before a negative one', async () => {
    const gains = [1.5, null, -7, 0].map((gain) => ({ title: String(gain), rg_track_gain: gain }));
    expect(titles(await testLibrary(gains), 'rg_track_gain+')).toEqual(['null', '-7', '0', '1.5']);
  });
});

describe('albums', () => {
  const tracks = [
    { title: 'one', artist: 'x', album: 'A' },
    { title: 'two', artist: 'y', album: 'A' },
    { title: 'one', artist: 'y', album: 'B' },
  ];

  test('terms about tracks must hold for the same track', async () => {
    expect([...(await testLibrary(tracks)).ids('album', 'title:one artist:y')]).toEqual([2]);
  });

  test("a track's own flexible field hides its album's", async () => {
    const library = await testLibrary(tracks);
    library.apply([library.editing('album', 1, { shelf: 'top' })!, library.editing('item', 2, { shelf: 'low' })!]);
    expect(titles(library, 'shelf:top')).toEqual(['one']);
  });
});

describe('extensions', () => {
  test('a prefix is asked once for each distinct value', async () => {
    const asked: string[] = [];
    const ending = (pattern: string) => (value: string) => asked.push(value) > 0 && value.endsWith(pattern);
    const library = await testLibrary(named('ab', 'ab', 'ba'), '', {
      ...NO_EXTENSIONS,
      queryPrefixes: new Map([['$', ending]]),
    });
    expect(titles(library, 'title:$b')).toEqual(['ab', 'ab']);
    expect(asked).toEqual(['ab', 'ba']);
  });

  test('a named query joins other terms, and its failure points at it', async () => {
    const pick = (pattern: string) => JSON.parse(`[${pattern}]`) as number[];
    const namedQueries = { item: new Map([['pick', pick]]), album: new Map() };
    const library = await testLibrary(named('a', 'b', 'ab'), '', { ...NO_EXTENSIONS, namedQueries });
    expect(titles(library, 'a -pick:1,99')).toEqual(['ab']);
    expect(refusal(library, 'a pick:x')).toMatchObject({ from: 2, to: 8 });
  });

  test('a computed field is worked out only for the rows still in question', async () => {
    const compute = vi.fn((ids: ArrayLike<number>) => Array.from(ids, (id) => (id === 3 ? new Error('n3') : `n${id}`)));
    const library = await testLibrary(named('a', 'b', 'c'), '', computing({ tag: compute }));
    expect(titles(library, 'tag:n', { among: [3, 2, 2, 99] })).toEqual(['b']);
    expect(compute.mock.calls.map(([ids]) => Array.from(ids))).toEqual([[2, 3]]);
    expect(titles(library, 'tag::n')).toEqual(['a', 'b']);
  });
});

describe('limits', () => {
  test('64 KB is taken, and a byte more is not', async () => {
    const library = await testLibrary(named('é'));
    expect(titles(library, 'é '.repeat(21_845) + ' ')).toEqual(['é']);
    expect(refusal(library, 'é '.repeat(21_845) + '  ').message).toContain('64 KB');
  });

  test('many slow tests are stopped together', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const slow = () => () => Boolean(vi.advanceTimersByTime(1500));
    const library = await testLibrary(named('a'), '', { ...NO_EXTENSIONS, queryPrefixes: new Map([['$', slow]]) });
    expect(titles(library, 'title:$1 title:$2')).toEqual(['a']);
    expect(refusal(library, 'title:$1 title:$2 title:$3 title:$4').message).toContain('stopped after 4 seconds');
  });

  test('a runaway is stopped, and the library goes on', async () => {
    const library = await testLibrary(named(`${'a'.repeat(60)}!`));
    expect(refusal(library, 'a title::(a+)+$')).toMatchObject({
      from: 2,
      message: expect.stringContaining('too long'),
    });
    expect(titles(library, 'title::a!')).toHaveLength(1);
  });
});

describe('check', () => {
  test.each([
    ['artst:x', 'warning', 'artst', 'Did you mean artist?'],
    ['x yaer-', 'warning', 'yaer-', 'Did you mean year?'],
    ['love ,', 'warning', ',', 'everything matches'],
    ['a "year:19x" b', 'error', '19x', 'not a number'],
    ['title::a{2,1}', 'error', '{2,1}', 'counts down'],
  ])('%s', async (query, severity, place, message) => {
    const found = (await testLibrary()).queries.check('item', query);
    expect(found).toMatchObject([{ severity, message: expect.stringContaining(message) }]);
    expect(query.slice(found[0]!.from, found[0]!.to)).toBe(place);
  });

  test('a sound query has nothing to report', async () => {
    const { queries } = await testLibrary([{ mood: 'calm' }]);
    expect(queries.check('item', 'mood:calm genre:x artpath::. , singleton:1 Year-')).toEqual([]);
    expect(queries.check('album', 'title:x')).toEqual([]);
  });

  test("warns of a range on a track's field in an album query", async () => {
    expect((await testLibrary()).queries.check('album', 'bpm:90..')).toMatchObject([{ severity: 'warning' }]);
  });
});
