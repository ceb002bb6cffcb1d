import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { createSampleLibrary } from '../../../../src/hosts/browser/sample/sample.js';
import { createInstruments } from '../../../../src/hosts/browser/sample/tunes.js';
import { scanFolder } from '../../../../src/operations/refresh/scan.js';
import { readCover } from '../../../../src/tags/index.js';
import { canRun } from '../../../support/programs.js';
import { testSession } from '../../../support/session.js';

it('makes a collection with albums, covers and something to tidy', async () => {
  const session = await testSession();
  const { library, host } = session;
  await createSampleLibrary(host.files);
  await scanFolder(session);

  expect(library.count('item')).toBe(48);
  expect(library.albums('album:Boathouse')[0]!.items()).toHaveLength(6);
  expect(library.albums('comp:1').map((album) => album.get('albumartist'))).toEqual(['Various Artists']);
  expect(library.items('length:..4')).toEqual([]);
  const [embedded] = library.items('album:Winter');
  expect((await readCover(await host.files.open(embedded!.path)))?.mime).toBe('image/png');
  expect(library.items().filter((item) => item.path !== item.destination()).length).toBeGreaterThan(20);
});

it.skipIf(!canRun('ffmpeg', '-version')).each(['mp3', 'flac', 'wav'] as const)('plays its %s files', (format) => {
  const options = ['-v', 'error', '-err_detect', 'crccheck+explode', '-i', '-', '-f', 's16le', '-'];
  const { stdout, stderr } = spawnSync('ffmpeg', options, { input: createInstruments()[format]('a'), maxBuffer: 1e8 });
  expect(String(stderr)).toBe('');
  expect(new Int16Array(new Uint8Array(stdout).buffer).some((sample) => sample > 3000)).toBe(true);
});
