import { expect, it } from 'vitest';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { totalsOf } from '../../src/operations/totals.js';
import { audioBytes } from '../support/audio.js';
import { testSession } from '../support/session.js';

it('counts named artists only, and the true sizes of the files', async () => {
  const files = {
    'Trust/a.mp3': await audioBytes('mp3', { title: 'Canada', artist: 'Low', album: 'Trust', track: 1 }),
    'Trust/b.mp3': await audioBytes('mp3', { title: 'Tonight', artist: 'Low', album: 'Trust', track: 2 }),
    'loose.mp3': await audioBytes('mp3', { title: 'Wick' }),
  };
  const session = await testSession({ files });
  await scanFolder(session);
  const length = Number(session.library.items('Wick')[0]!.get('length'));

  expect(length).toBeGreaterThan(0);
  expect(totalsOf(session.library)).toEqual({
    tracks: 3,
    albums: 1,
    artists: 1,
    seconds: expect.closeTo(3 * length),
    bytes: Object.values(files).reduce((total, file) => total + file.length, 0),
  });
});
