import { expect, it } from 'vitest';
import { csvFile, csvRow } from '../../src/util/csv.js';
import { nearest } from '../../src/util/nearest.js';

it.each([
  ['artsit', 'artist'],
  ['ALBUM', 'album'],
  ['albumartsts', 'albumartist'],
  ['yaer', 'year'],
  ['mood', undefined],
  ['', undefined],
])('the nearest name to %j is %j', (typed, name) => {
  expect(nearest(typed, ['album', 'albumartist', 'artist', 'artists', 'year'])).toBe(name);
});

it('keeps text from running as a formula, and leaves numbers alone', () => {
  expect(csvRow(['=1+1', ' @a', '-x', '+44', -3.5, true, null])).toBe("'=1+1,' @a,'-x,'+44,-3.5,true,");
});

it('quotes what would start a new cell or row', () => {
  expect(csvFile([['a,b', 'say "hi"', 'x;=1', 'two\nlines']])).toBe('\uFEFF"a,b","say ""hi""","x;=1","two\nlines"\r\n');
});
