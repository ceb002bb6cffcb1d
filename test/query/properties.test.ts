import fc from 'fast-check';
import { expect, test } from 'vitest';
import { queryTerm, tokenizeQuery } from '../../src/syntax/query.js';
import { quoteWord, splitWords } from '../../src/syntax/shell-words.js';
import { addTracks, testLibrary } from '../support/library.js';

const seed = 1;
const textOf = (pieces: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const SYNTAX = [...` "'\\:=~-^,+()[]{}*?|$./\n`, '..', '::', 'a', 'É', '😀', '\ud800', '\0', '19', 'w'];
const FIELDS = ['title', 'year', 'added', 'length', 'path', 'genre', 'comp', 'mood', 'albumtotal', '__proto__'];
const anyQuery = fc.oneof(textOf([...SYNTAX, ...FIELDS, ...FIELDS.map((name) => `${name}:`)], 12), fc.string());

const someTracks = Array.from({ length: 300 }, (_, n) => ({
  title: `É ${n} a`,
  album: `Album ${n >> 3}`,
  year: 1900 + n,
  mood: n % 2 ? 'calm' : 'a',
}));

test('any text is answered or refused with a place, and check agrees', async () => {
  const library = await testLibrary(someTracks);
  const property = fc.property(fc.constantFrom('item', 'album'), anyQuery, (kind, query) => {
    const [error] = library.queries.check(kind, query).filter(({ severity }) => severity === 'error');
    if (!error) return void library.ids(kind, query);
    expect(() => library.ids(kind, query)).toThrow(expect.objectContaining({ name: 'QueryError', from: error.from }));
    expect(0 <= error.from && error.from <= error.to && error.to <= query.length).toBe(true);
  });
  fc.assert(property, { seed, numRuns: 3000 });
});

test("the engine's memory stays flat over 10,000 queries", async () => {
  const library = await testLibrary(someTracks);
  const queries = fc.sample(anyQuery, { seed, numRuns: 10_000 });
  const run = (query: string) => {
    try {
      library.ids('item', query);
    } catch (error) {
      expect(error).toHaveProperty('name', 'QueryError');
    }
  };
  // The engine's memory doubles when it grows, so a leak is given little room to hide in.
  for (const field of FIELDS) run(`${field}::a ${field}+ , a`);
  queries.slice(0, 500).forEach(run);
  const before = library.mirror.engine.memorySize;
  queries.forEach((query, n) => [query, `unknown${n}:x , ${n} other${n}+`].forEach(run));
  expect(library.mirror.engine.memorySize).toBe(before);
  expect(before).toBeLessThan(2 ** 21);
});

test('searching and sorting agree with plain JavaScript, as tracks are added', async () => {
  const library = await testLibrary();
  const all: { id: number; title: string; bpm: number }[] = [];
  const track = fc.record({
    title: textOf(['a', 'A', 'b', 'é', 'É', 'abababab'], 8),
    bpm: fc.integer({ min: -3000, max: 3000 }),
  });
  const property = fc.property(
    fc.array(track, { maxLength: 60, size: 'max' }),
    textOf(['a', 'B', 'é', 'abab'], 5),
    (tracks, word) => {
      all.push(...addTracks(library, tracks).map((id, n) => ({ id, ...tracks[n]! })));
      const key = ({ title }: { title: string }) => title.toLowerCase();
      const expected = all
        .filter((each) => key(each).includes(word.toLowerCase()))
        .sort((a, b) => Number(key(a) < key(b)) - Number(key(a) > key(b)) || a.bpm - b.bpm);
      expect([...library.ids('item', `title:${word} title- bpm+`)]).toEqual(expected.map(({ id }) => id));
    },
  );
  fc.assert(property, { seed, numRuns: 150, endOnFailure: true });
});

test('a quoted word splits back into itself', () => {
  const property = fc.property(fc.array(textOf(SYNTAX, 6)), (words) => {
    expect(splitWords(words.map(quoteWord).join(' '))).toEqual(words);
  });
  fc.assert(property, { seed, numRuns: 1000 });
});

test("a value's term finds that value and no other", async () => {
  const pieces = SYNTAX.filter((piece) => piece !== '\0' && piece.isWellFormed());
  const values = [...new Set(['', ...fc.sample(textOf(pieces, 4), { seed, numRuns: 1500 })])];
  const library = await testLibrary(values.map((title) => ({ title })));
  for (const title of values) {
    expect(library.column('item', 'title', library.ids('item', queryTerm('title', title)))).toEqual([title]);
  }
});

test('tokens lie in order inside the text', () => {
  const property = fc.property(anyQuery, (query) => {
    const edges = [0, ...tokenizeQuery(query).flatMap(({ from, to }) => [from, to]), query.length];
    expect(edges).toEqual(edges.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed, numRuns: 2000 });
});

test('tokens name the parts of a query', () => {
  const query = `-title::^a "b c", year:=1 added-`;
  expect(tokenizeQuery(query).map(({ type, from, to }) => `${type} ${query.slice(from, to)}`)).toEqual([
    ...['negation -', 'field title:', 'prefix :', 'regex ^a', 'keyword b c', 'or ,'],
    ...['field year:', 'prefix =', 'value 1', 'sort added-'],
  ]);
});
