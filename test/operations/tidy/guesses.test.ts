import { expect, it } from 'vitest';
import type { Values } from '../../../src/library/fields.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import { readTags } from '../../../src/tags/index.js';
import { audioBytes } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

async function open(tracks: Record<string, Values>) {
  const made = Object.entries(tracks).map(async ([path, tags], n) => {
    return [path, await audioBytes('mp3', { title: `Song ${n}`, album: 'Day', track: n + 1, ...tags })] as const;
  });
  const session = await testSession({ files: Object.fromEntries(await Promise.all(made)) });
  await scanFolder(session);
  const find = () => findProposals(session, { only: ['guesses'] });
  const lines = async () =>
    (await find()).proposals().proposals.map(({ field, after, sure }) => `${field}=${after}${sure ? '' : '?'}`);
  return { session, find, lines };
}

it('writes down the album artist and the discs, once', async () => {
  const { session, find, lines } = await open({
    'Day/CD1/1.mp3': { artist: 'Ana' },
    'Day/CD2/1.mp3': { artist: 'Ana' },
  });
  expect(await lines()).toEqual(['disc=1', 'albumartist=Ana', 'disc=2', 'albumartist=Ana']);
  await (await find()).apply();
  expect(await readTags(await session.host.files.open('Day/CD2/1.mp3'))).toMatchObject({ albumartist: 'Ana', disc: 2 });
  expect([await lines(), session.library.count('album')]).toEqual([[], 1]);
});

it('is unsure of a compilation, and of an album of one track', async () => {
  const various = await open({ 'a/1.mp3': { artist: 'Ana' }, 'a/2.mp3': { artist: 'Bo' } });
  expect((await various.lines()).slice(0, 2)).toEqual(['albumartist=Various Artists?', 'comp=yes?']);
  expect(await (await open({ 'a/1.mp3': { artist: 'Ana' } })).lines()).toEqual(['albumartist=Ana?']);
});

it('writes down no placeholder, and nothing that the user took off', async () => {
  const unknown = { artist: 'Unknown Artist' };
  expect(await (await open({ 'a/1.mp3': unknown, 'a/2.mp3': unknown })).lines()).toEqual([]);
  const { session, lines } = await open({ 'a/1.mp3': { artist: 'Ana' }, 'a/2.mp3': { artist: 'Ana' } });
  await command(session, 'modify -y -M albumartist=');
  expect(await lines()).toEqual([]);
});

it('is unsure of two tracks that may be part of a compilation', async () => {
  const { lines } = await open({ 'a/7.mp3': { artist: 'Ana', track: 7 }, 'a/9.mp3': { artist: 'Ana', track: 9 } });
  expect(await lines()).toEqual(['albumartist=Ana?', 'albumartist=Ana?']);
});

it('takes a disc out of the album’s name', async () => {
  const disc = (n: number) => ({ artist: 'Ana', albumartist: 'Ana', album: `Day (Disc ${n})`, track: 1 });
  const { lines } = await open({ 'a/1.mp3': disc(1), 'a/2.mp3': disc(2) });
  expect(await lines()).toEqual(['disc=1', 'album=Day?', 'disc=2', 'album=Day?']);
});
