import fc from 'fast-check';
import { expect, it } from 'vitest';
import { wordDifference, type Span } from '../../src/ui/shared/word-difference.js';

const marked = (spans: Span[]) => spans.map(({ text, changed }) => (changed ? `[${text}]` : text)).join('');

it.each([
  ['a/Salt.mp3', 'Kite/01 Salt.mp3', '[a]/Salt.mp3', '[Kite]/[01 ]Salt.mp3'],
  ['one two', 'three four', '[one two]', '[three four]'],
  ['same', 'same', 'same', 'same'],
  ['', 'new', '', '[new]'],
])('marks what differs between %j and %j', (before, after, ...expected) => {
  const spans = wordDifference(before, after);
  expect([marked(spans.before), marked(spans.after)]).toEqual(expected);
});

it('gives back all of both texts', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '/', '\n', 'é', '🎵') });
  const joined = (spans: Span[]) => spans.map((span) => span.text).join('');
  fc.assert(
    fc.property(text, text, (before, after) => {
      const spans = wordDifference(before, after);
      expect([joined(spans.before), joined(spans.after)]).toEqual([before, after]);
    }),
    { seed: 1 },
  );
});
