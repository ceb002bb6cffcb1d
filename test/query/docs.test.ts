import { expect, test } from 'vitest';
import { NO_EXTENSIONS } from '../../src/library/extensions.js';
import { INTEGER } from '../../src/library/fields.js';
import { tableRows } from '../support/doc-examples.js';
import { testLibrary } from '../support/library.js';
import { refusal, titles } from './support.js';

const PAGE = 'docs/queries.md';
const FIELDS = ['title', 'artist', 'album', 'year', 'length', 'genres', 'added', 'mood', 'rating', 'path'];

function exampleLibrary() {
  const tracks = tableRows(PAGE, ...FIELDS).map((row) => {
    const values = Object.fromEntries(row.map((cell, n) => [FIELDS[n], cell]).filter(([, cell]) => cell));
    return { ...values, albumartist: values.artist };
  });
  const types = { item: new Map([['rating', INTEGER]]), album: new Map() };
  return testLibrary(tracks, 'directory: /music', { ...NO_EXTENSIONS, types });
}

test.each(tableRows(PAGE, 'query', 'tracks'))('%s gives %s', async (query, expected) => {
  expect(titles(await exampleLibrary(), query).join(', ')).toBe(expected);
});

test.each(tableRows(PAGE, 'query', 'albums'))('%s gives the albums %s', async (query, expected) => {
  const albums = (await exampleLibrary()).albums(query);
  expect(albums.map((album) => album.get('album')).join(', ')).toBe(expected);
});

test.each(tableRows(PAGE, 'query', 'place', 'error'))('%s is refused at %s', async (query, place, message) => {
  const error = refusal(await exampleLibrary(), query);
  expect(query.slice(error.from, error.to)).toBe(place);
  expect(error.message).toContain(message);
});
