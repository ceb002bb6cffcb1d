import { expect, it } from 'vitest';
import { findDuplicates } from '../../../src/operations/findings/duplicates.js';
import { findIncompleteAlbums, missingTrackNumbers } from '../../../src/operations/findings/incomplete.js';
import { testLibrary } from '../../support/library.js';
import { testSession } from '../../support/session.js';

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
  const session = await testSession({
    tracks: [
      salt,
      { ...salt, title: 'SALT ', length: 201.5 },
      { ...salt, length: 320 },
      { ...salt, album: 'Best of' },
      { ...salt, title: '' },
      { ...salt, title: '' },
      { ...salt, album: '', length: 321 },
    ],
  });
  expect(await findDuplicates(session)).toEqual([
    [1, 2],
    [3, 7],
  ]);
});

it('compares by fields or by content when asked to, and can put the best copy first', async () => {
  const session = await testSession({
    files: { '1.mp3': 'one', '2.mp3': 'two', '3.mp3': 'one' },
    tracks: [{ isrc: 'a', bitrate: 1 }, { isrc: 'a', bitrate: 2 }, {}],
  });
  expect(await findDuplicates(session, { by: ['isrc'] })).toEqual([[1, 2]]);
  expect(await findDuplicates(session, { by: ['isrc'], bestBy: ['bitrate'] })).toEqual([[2, 1]]);
  expect(await findDuplicates(session, { by: ['isrc', 'label'], strict: true })).toEqual([]);
  expect(await findDuplicates(session, { by: ['isrc'], among: [1, 3] })).toEqual([]);
  expect(await findDuplicates(session, { by: 'content' })).toEqual([[1, 3]]);
  await expect(findDuplicates(session, { by: ['isrx'] })).rejects.toMatchObject({ code: 'unknown-field' });
  await expect(findDuplicates(session, { kind: 'album' })).rejects.toMatchObject({ code: 'bad-comparison' });
});

it("goes by the total alone under beets' rule", async () => {
  const library = await testLibrary([
    { album: 'No total', track: 3 },
    { album: 'Total', track: 1, tracktotal: 2 },
  ]);
  expect(findIncompleteAlbums(library).map(({ expected }) => expected)).toEqual([3, 2]);
  expect(findIncompleteAlbums(library, { by: 'albumtotal' })).toEqual([{ id: 2, present: 1, expected: 2 }]);
});

it('counts a track with no disc number to disc 1 when it lists the gaps', async () => {
  const track = (disc: number, track: number) => ({ album: 'A', disc, track, tracktotal: 2 });
  const library = await testLibrary([track(0, 1), track(1, 2), track(2, 1)]);
  expect(missingTrackNumbers(library, 1)).toEqual([{ disc: 2, track: 2, tracktotal: 2 }]);
});
