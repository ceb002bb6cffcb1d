import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hashPath } from '../../src/paths/path-index.js';
import type { MoveOptions } from '../../src/library/contracts/paths.js';
import { foldPath } from '../../src/util/path.js';
import { addTracks, testLibrary } from '../support/library.js';

const CONFIG = 'paths: {singleton: $title}';

/** Each track as `now>wanted`. */
async function plan(tracks: string, options?: MoveOptions, query = '') {
  const rows = tracks
    .split(' ')
    .map((pair) => pair.split('>'))
    .map(([name, title]) => ({ path: `${name}.mp3`, title: title! }));
  const { paths } = await testLibrary(rows, CONFIG);
  return paths
    .planMoves(`${query} id+`, options)
    .moves.map(({ status, to }) => `${status}:${to.slice(0, -4)}`)
    .join(' ');
}

test.for([
  ['a>b b>a', 'moves:b moves:a'],
  ['a>A', 'moves:A'],
  ['a>x b>X c>y', 'collides:x collides:X moves:y'],
  ['a>é e\u0301>é', 'collides:é collides:é'],
  ['a>b b>b', 'taken:b stays:b'],
  ['a>b b>c c>x d>x', 'taken:b taken:c collides:x collides:x'],
  ['x>x x.1>x', 'stays:x stays:x.1'],
  ['x.1>x', 'moves:x'],
])('%s', async ([tracks, expected]) => {
  expect(await plan(tracks!)).toBe(expected);
});

test('a track outside the search keeps its place', async () => {
  expect(await plan('a>b B>c', {}, 'id:1')).toBe('taken:b');
});

test('numbers pass over every name that is in use', async () => {
  const options = { numberCollisions: true, occupied: ['X.2.mp3'] };
  expect(await plan('a>x b>x c>x d>x.1', options)).toBe('moves:x moves:x.3 moves:x.4 moves:x.1');
});

test('a track with no title is held back on request', async () => {
  expect(await plan('a> b>a', { holdUntitled: true })).toBe('failed:a taken:a');
});

test('paths that a disk takes for one have one hash', () => {
  const differing: string[] = [];
  for (let unit = 0; unit < 0xd800; unit++) {
    const text = `a${String.fromCharCode(unit)}b`;
    const forms = [text.normalize('NFD'), text.toUpperCase(), foldPath(text)].filter(
      (form) => foldPath(form) === foldPath(text),
    );
    if (forms.some((form) => hashPath(form) !== hashPath(text))) differing.push(unit.toString(16));
  }
  expect(differing).toEqual([]);
});

test('no plan puts two files in one place, and a numbered plan settles', async () => {
  const library = await testLibrary([], CONFIG);
  const name = fc.constantFrom('a', 'A', 'b', 'a.1', 'A.1', 'a.2', 'b.1', 'c', 'é', 'E\u0301');
  const tracks = fc.uniqueArray(fc.tuple(name, name, fc.boolean()), {
    selector: ([from]) => foldPath(from),
    size: 'max',
    maxLength: 7,
  });
  const holds = fc.property(tracks, fc.boolean(), (rows, numberCollisions) => {
    library.apply(library.removingItems(library.ids('item')));
    const ids = addTracks(
      library,
      rows.map(([from, title]) => ({ path: `${from}.mp3`, title })),
    );
    const chosen = ids.filter((_, n) => rows[n]![2] || n % 2);
    const { moves, counts } = library.paths.planMoves(chosen, { numberCollisions });
    library.apply(
      moves.flatMap(({ id, to, status }) => (status === 'moves' && library.editing('item', id, { path: to })) || []),
    );
    expect(new Set(library.items().map(({ path }) => foldPath(path))).size).toBe(rows.length);
    if (!numberCollisions) return;
    expect(counts.collides + counts.taken).toBe(0);
    expect(library.paths.planMoves(chosen).counts).toMatchObject({ collides: 0, taken: 0 });
  });
  fc.assert(holds, { seed: 7, numRuns: 400 });
});
