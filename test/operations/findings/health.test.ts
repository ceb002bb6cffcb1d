import { expect, it } from 'vitest';
import { findDuplicates, findIncompleteAlbums } from '../../../src/operations/findings/health.js';
import { testLibrary } from '../../support/library.js';

// Each track is written `disc.track/total`.
it.each([
  ['1.1/2 1.2/2', undefined],
  ['1.1/3 1.3/3', 3],
  ['0.1/0 0.4/0', 4],
  ['0.0/0 0.0/0', undefined],
  ['1.1/2 1.2/2 2.1/1', undefined],
  ['1.1/2 1.2/2 2.1/3', 5],
  ['1.1/2 1.2/2 2.1/2', 4],
  ['1.1/3 1.2/3 2.1/3', undefined],
  ['1.1/3 1.2/3 2.3/3', undefined],
  ['0.101/0 0.201/0', undefined],
])('an album of %s should have %s tracks', async (tracks, expected) => {
  const library = await testLibrary(
    tracks.split(' ').map((text) => {
      const [disc, track, tracktotal] = text.split(/[./]/).map(Number);
      return { album: 'A', albumartist: 'B', disc, track, tracktotal };
    }),
  );
  expect(library.count('album')).toBe(1);
  expect(findIncompleteAlbums(library)[0]?.expected).toBe(expected);
});

it('takes tracks for duplicates by title, artist, album and length', async () => {
  const salt = { title: 'Salt', artist: 'Kite', album: 'String', length: 200 };
  const library = await testLibrary([
    salt,
    { ...salt, title: 'SALT ', length: 201.5 },
    { ...salt, length: 320 },
    { ...salt, album: 'Best of' },
    { ...salt, title: '' },
    { ...salt, title: '' },
    { ...salt, album: '', length: 321 },
  ]);
  expect(findDuplicates(library)).toEqual([
    [1, 2],
    [3, 7],
  ]);
});
