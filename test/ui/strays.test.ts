import { expect, test } from 'vitest';
import { withStraysShown } from '../../src/ui/tidy/strays.js';

test.each([
  [' Lead  Line ', 'Lead Line', '␣Lead␣␣Line␣', 'Lead Line'],
  ['No\u00a0Break', 'No Break', 'No␣Break', 'No Break'],
  ['Zero\u200bWidth\t', 'ZeroWidth', 'Zero▯Width▯', 'ZeroWidth'],
  // A joiner that both have belongs to the word.
  ['می\u200cروم ', 'می\u200cروم', 'می\u200cروم␣', 'می\u200cروم'],
])('%j and %j are shown as %j and %j', (before, after, ...shown) => {
  expect(withStraysShown(before, after)).toEqual(shown);
});
