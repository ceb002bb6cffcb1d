import { describe, expect, it } from 'vitest';
import { findCover } from '../../../src/operations/covers/find.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import type { Session } from '../../../src/session/types.js';
import { imageSize } from '../../../src/tags/index.js';
import { audioBytes, bytesOf, coverImage, type AudioFormat } from '../../support/audio.js';
import { testSession } from '../../support/session.js';

type Files = Record<string, Uint8Array>;
const [spare, own] = [coverImage(1, 40), coverImage(2, 50)];

async function album(folder: string, format: AudioFormat, cover?: Uint8Array, name = 'Day'): Promise<Files> {
  const made = ['Dawn', 'Noon'].map(async (title, n) => [
    `${folder}/${name} ${n + 1}.${format}`,
    await audioBytes(format, { title: `${name} ${title}`, track: n + 1, artist: 'Ana', album: name }, { cover }),
  ]);
  return Object.fromEntries(await Promise.all(made)) as Files;
}
const single = async (path: string, format: AudioFormat, cover?: Uint8Array): Promise<Files> => ({
  [path]: await audioBytes(format, { title: 'Day Dawn', artist: 'Ana' }, { cover }),
});

/** Where the cover of the first FLAC file is, and its width. */
async function keptCover(session: Session): Promise<string | undefined> {
  const [track] = session.library.items('format:FLAC path+');
  const found = await findCover(session, track!.album() ?? track!);
  return found && `${found.path} ${imageSize(await bytesOf(found.data))!.width}`;
}

describe('the cover of a spare copy', () => {
  it.each<[string, () => (Files | Promise<Files>)[], string | undefined]>([
    ['passes from its tags', () => [album('a', 'mp3', spare), album('b', 'flac')], 'b/cover.png 40'],
    [
      'passes from its folder',
      () => [album('a', 'mp3'), { 'a/folder.png': spare }, album('b', 'flac')],
      'b/cover.png 40',
    ],
    ['leaves the kept one’s own', () => [album('a', 'mp3', spare), album('b', 'flac', own)], 'b/Day 1.flac 50'],
    [
      'goes into the tags where other music shares the folder',
      () => [album('a', 'mp3', spare), album('b', 'flac'), album('b', 'mp3', undefined, 'Night')],
      'b/Day 1.flac 40',
    ],
    ['passes to a single track', () => [single('x.mp3', 'mp3', spare), single('y.flac', 'flac')], 'y.flac 40'],
    ['does not pass from a stray to an album', () => [single('x.mp3', 'mp3', spare), album('b', 'flac')], undefined],
  ])('%s', async (_, parts, expected) => {
    const files = Object.assign({}, ...(await Promise.all(parts()))) as Files;
    const session = await testSession({ files });
    await scanFolder(session);
    const before = await keptCover(session);
    const tidied = await (await findProposals(session, { only: ['duplicates'] })).apply({});
    expect(tidied).toMatchObject({ applied: 1, skipped: [], outcome: { problems: [] } });
    expect(await keptCover(session)).toBe(expected);

    expect((await session.changes.undo()).problems).toEqual([]);
    expect(await keptCover(session)).toBe(before);
    for (const [path, bytes] of Object.entries(files))
      expect(Buffer.compare(await bytesOf(await session.host.files.open(path)), bytes), path).toBe(0);
  });

  it('stays where the kept copy shows it too', async () => {
    const files = { ...(await album('a', 'mp3')), ...(await album('b', 'flac')), 'b/front.png': spare };
    const session = await testSession({ files });
    await scanFolder(session);
    const { library, changes } = session;
    const rows = library.items('track:1').flatMap((track) => {
      const artpath = track.path.startsWith('a/') ? 'b/front.png' : null;
      return library.editing('album', track.album()!.id, { artpath }) ?? [];
    });
    await changes.apply({ label: 'Covers', steps: [{ kind: 'rows', rows }], notes: [] });
    await (await findProposals(session, { only: ['duplicates'] })).apply({});
    expect(await keptCover(session)).toBe('b/front.png 40');
  });
});
