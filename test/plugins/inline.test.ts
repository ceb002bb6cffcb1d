import { expect, test, vi } from 'vitest';
import { testSession } from '../support/session.js';
import { shown, warningsOf } from './support.js';

const tracks = [
  { artist: 'Émile', title: 'One', album: 'A', track: 1, length: 60, rating: '8', genres: ['Rock', 'Pop'] },
  { artist: 'Émile', title: 'Two', album: 'A', track: 2, length: 90.5, genres: ['Rock', 'Pop'] },
  { artist: 'Low', title: 'Alone', track: 0, length: 1 },
];

type Fields = Record<string, string>;
const configOf = (item_fields: Fields, album_fields: Fields = {}, more = {}) =>
  JSON.stringify({
    plugins: 'inline',
    directory: '/music',
    item_fields,
    album_fields,
    paths: { default: '$x', singleton: '$x' },
    ...more,
  });
const open = (...fields: Parameters<typeof configOf>) => testSession({ config: configOf(...fields), tracks });
const reasons = (session: Awaited<ReturnType<typeof open>>) =>
  session.library.planMoves('id+').moves.map(({ status, reason }) => (status === 'failed' ? reason : undefined));

test.each([
  ["f'{track:02d} {artist.upper()}'  # a comment", '01 ÉMILE|02 ÉMILE|00 LOW'],
  ['import re\nif m := re.match("T(.)", title):\n    return m[1]', '|w|'],
  ['length', '60.0|90.5|1.0'],
  ['track > 1', 'False|True|False'],
  ['genres', "['Rock', 'Pop']|['Rock', 'Pop']|[]"],
  ['genre', 'Rock; Pop|Rock; Pop|'],
  ['path.decode()', '/music/1.mp3|/music/2.mp3|/music/3.mp3'],
  ['try:\n    return rating\nexcept NameError:\n    return "none"', '8|none|none'],
  ["globals().get('rating', '-') + str('rating' in globals())", '8True|-False|-False'],
  ["''.join(c for c in title if c not in artist)", 'On|Two|Alne'],
  [
    "db_obj.singleton, db_obj.get('rating', 0), 'rating' in db_obj",
    "(False, '8', True)|(False, 0, False)|(True, 0, False)",
  ],
  ["len(db_obj.get_album().items()) if album_id else db_obj.evaluate_template('$track')", '2|2|00'],
])('item field %j', async (code, expected) => {
  expect(shown(await open({ x: code }), '$x').join('|')).toBe(expected);
});

test('fields read one another, and their own stored value', async () => {
  const session = await open({ title: 'title.lower()', x: "title + '!'" });
  expect(shown(session, '$x')).toEqual(['one!', 'two!', 'alone!']);
});

test('a field is searched and sorted like any other, by its type', async () => {
  const { library } = await open({ x: 'track * 5' }, {}, { plugins: 'inline types', types: { x: 'int' } });
  expect([...library.ids('item', 'x:5.. x-')]).toEqual([2, 1]);
});

test('an album field sees its tracks, runs once an album, and follows edits', async () => {
  const session = await open({}, { x: 'print("ran")\nreturn sum(i.length for i in items) + items[1]["track"]' });
  const { library } = session;
  expect(library.planMoves('album:A').moves.map(({ to }) => to)).toEqual(['152.5.mp3', '152.5.mp3']);
  expect(session.logs).toEqual(['info inline: ran']);
  library.apply([library.editing('item', 1, { length: 10 })!]);
  expect(library.album(1)!.get('x')).toBe(102.5);
});

test('many albums each get their own tracks', async () => {
  const many = Array.from({ length: 90 }, (_, n) => ({ album: `A${n % 30}`, title: `${n}`, track: 90 - n }));
  const { library } = await testSession({
    config: configOf({}, { x: "' '.join(i.title for i in items)" }),
    tracks: many,
  });
  const expected = Array.from({ length: 30 }, (_, n) => `${n + 60} ${n + 30} ${n}`);
  expect(library.column('album', 'x', library.ids('album', 'id+'))).toEqual(expected);
});

test('only the fields that the code reads are handed over, a column at a time', async () => {
  const { library } = await open({ x: 'title.format() + artist' });
  const column = vi.spyOn(library, 'column');
  library.planMoves();
  expect(new Set(column.mock.calls.map(([, field]) => field))).toEqual(new Set(['artist', 'title']));
  expect(column.mock.calls.length).toBeLessThanOrEqual(4);
});

test('an error names the field, line and track, and holds back that track alone', async () => {
  const session = await open({ x: 'half', half: 'n = 10\nreturn n // track' });
  const reason = /the item field half, line 2: ZeroDivisionError.*track 3, Low - Alone/;
  expect(reasons(session)).toEqual([undefined, undefined, expect.stringMatching(reason)]);
});

test('a syntax error is a warning, and fails that field alone', async () => {
  const session = await open({ x: 'a = 1\nreturn a +', y: 'track' });
  expect(warningsOf(session)).toEqual([expect.stringContaining('the item field x, line 2: SyntaxError')]);
  expect(reasons(session)).toEqual(tracks.map(() => expect.stringContaining('SyntaxError')));
  expect(shown(session, '$y')).toEqual(['1', '2', '0']);
});

test('an endless loop is stopped, even one that catches everything', async () => {
  const session = await open({ x: 'while True:\n try:\n  while True: pass\n except: pass', y: 'track' });
  expect(reasons(session)).toEqual(tracks.map(() => expect.stringMatching(/field x, line 3 ran too long/)));
  expect(shown(session, '$y')).toEqual(['1', '2', '0']);
});

test('without a yes, no Python runs and no file is named by it', async () => {
  const mayRun = vi.fn(async () => false);
  const session = await testSession({ config: configOf({ x: 'title' }), tracks, host: { mayRun } });
  expect(mayRun).toHaveBeenCalledWith({ kind: 'python', name: 'inline', source: '# item field x\ntitle' });
  expect(reasons(session)).toEqual(tracks.map(() => expect.stringContaining('not agreed')));
});

test('with no fields, nothing is asked', async () => {
  const mayRun = vi.fn();
  await testSession({ config: 'plugins: inline', host: { mayRun } });
  expect(mayRun).not.toHaveBeenCalled();
});
