import { expect, it } from 'vitest';
import libraryService from '../../../src/hosts/browser/services/library.js';
import playerService from '../../../src/hosts/browser/services/player.js';
import type { Workspace } from '../../../src/hosts/browser/types.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { audioBytes } from '../../support/audio.js';
import { testSession } from '../../support/session.js';

const search = { kind: 'item', query: 'title+' } as const;

async function open() {
  const files: Record<string, Uint8Array> = {};
  for (const title of ['a', 'b', 'c', 'd']) files[`${title}.mp3`] = await audioBytes('mp3', { title });
  const session = await testSession({ files });
  await scanFolder(session);
  const workspace = { session, closed: new AbortController().signal } as Workspace;
  const library = libraryService(workspace);
  return { session, library, player: playerService(workspace), ids: [...library.ids(search)] };
}

it('plays from the chosen track, though a scan has shifted the rows', async () => {
  const { session, library, ids } = await open();
  const [a, b, c, d] = ids;
  await session.host.files.remove('a.mp3');
  await scanFolder(session);

  expect([...library.ids(search)]).toEqual([b, c, d]);
  expect([...library.idsFrom(search, b!, 2)]).toEqual([b, c]);
  expect([...library.idsFrom(search, a!, 2)]).toEqual([a]);
});

it('says why a deleted track cannot be played, before and after a scan', async () => {
  const { session, player, ids } = await open();
  await session.host.files.remove('a.mp3');
  await expect(player.open(ids[0]!)).rejects.toThrow('a.mp3');
  await scanFolder(session);
  await expect(player.open(ids[0]!)).rejects.toThrow('no longer in the library');
});
