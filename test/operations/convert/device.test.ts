import { expect, it, vi } from 'vitest';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import { planDevice } from '../../../src/operations/convert/device/plan.js';
import { previewOf } from '../../../src/operations/convert/device/preview.js';
import { syncDevice } from '../../../src/operations/convert/device/sync.js';
import { tracksOfPlaylist } from '../../../src/operations/convert/playlist-tracks.js';
import type { ConvertSettings } from '../../../src/operations/convert/settings.js';
import { fileError } from '../../../src/platform/file-errors.js';
import { readTags } from '../../../src/tags/index.js';
import { filesIn, libraryOf, read, settingsWith, track } from './support.js';

const [ONE, TWO, THREE] = ['Ana/Day/01 One.mp3', 'Ana/Day/02 Two.mp3', 'Ana/Day/03 Three.mp3'] as const;

async function setUp(more: Record<string, string | Uint8Array> = {}, config = '') {
  const session = await libraryOf(
    {
      'a/1.flac': await track('flac', { title: 'One', track: 1 }),
      'a/2.mp3': await track('mp3', { title: 'Two', track: 2 }),
      'a/3.mp3': await track('mp3', { title: 'Three', track: 3 }),
      ...more,
    },
    config,
  );
  const { library, changes } = session;
  const files = createMemoryFileSystem();
  const plan = (query = '', given: Partial<ConvertSettings> = {}) =>
    planDevice(session, {
      ids: library.ids('item', query),
      settings: settingsWith({ playlist: 'All', threads: 1, ...given }),
      folder: { files, root: '', name: 'Player', place: 'player' },
    });
  return {
    session,
    files,
    plan,
    sync: async (query = '', given: Partial<ConvertSettings> = {}) => syncDevice(session, await plan(query, given)),
    music: async () => (await filesIn(files)).filter((path) => !/^(\.chard-device|All\.m3u8)$/.test(path)),
    listed: async () => (await (await files.open('All.m3u8')).text()).split('\n').filter((line) => /^[^#]/.test(line)),
    async edit(query: string, values: Record<string, string>) {
      const edits = library.items(query).map(({ id }) => library.editing('item', id, values));
      await changes.apply(await changes.planEdit(edits, { write: false, move: false }));
    },
    overwrite: async (path: string, bytes: Uint8Array) =>
      files.write(path, new Blob([bytes.slice()]), (await files.stat(path)) ?? undefined),
  };
}

it('shows what it will do, does it, and then has nothing to do', async () => {
  const { session, files, plan, sync, music, listed } = await setUp();
  const history = session.changes.history();
  expect(previewOf(await plan()).lines.map(({ action, path }) => `${action} ${path}`)).toEqual([
    `convert ${ONE}`,
    `copy ${TWO}`,
    `copy ${THREE}`,
  ]);
  expect(await filesIn(files)).toEqual([]);
  expect(await sync()).toMatchObject({ converted: 1, copied: 2, removed: 0, problems: [] });
  expect(await music()).toEqual([ONE, TWO, THREE]);
  expect(await listed()).toEqual([ONE, TWO, THREE]);
  const write = vi.spyOn(files, 'write');
  expect(await sync()).toMatchObject({ converted: 0, copied: 0, skipped: 3 });
  expect(write).not.toHaveBeenCalled();
  expect(session.changes.history()).toEqual(history);
});

it('follows edits, a new quality and a narrower search', async () => {
  const { files, sync, music, listed, edit } = await setUp();
  await sync();
  await edit('Two', { comments: 'New' });
  await edit('Three', { title: 'Drei' });
  expect(await sync()).toMatchObject({ converted: 0, copied: 2, removed: 1 });
  expect((await readTags(await files.open(TWO))).comments).toBe('New');
  expect(await sync('One', { kbps: 130 })).toMatchObject({ converted: 1, removed: 2 });
  expect(await music()).toEqual([ONE]);
  expect(await listed()).toEqual([ONE]);
});

it('leaves what it did not put there, and what the user has changed, however slightly', async () => {
  const { files, plan, sync, music, edit, overwrite } = await setUp();
  await overwrite(ONE, Uint8Array.of(1));
  await overwrite('Ana/Day/notes.txt', Uint8Array.of(2));
  expect(previewOf(await plan()).kept.map(({ code }) => code)).toEqual(['device-file-foreign']);
  await sync();
  const stat = files.stat.bind(files);
  const versions = new Map<string, Awaited<ReturnType<typeof stat>>>([
    [TWO, await stat(TWO)],
    [THREE, await stat(THREE)],
  ]);
  for (const path of [TWO, THREE]) await overwrite(path, (await read(files, path)).with(-1, 7));
  // As a tagger that keeps a file's size and time.
  vi.spyOn(files, 'stat').mockImplementation(async (path) => versions.get(path) ?? stat(path));
  await edit('Two', { comments: 'New' });
  const outcome = await sync('One , Two');
  expect(outcome).toMatchObject({ copied: 0, removed: 0, problems: [] });
  expect(outcome.warnings.map(({ code }) => code)).toEqual(['device-file-changed', 'device-file-changed']);
  expect(await music()).toEqual([ONE, TWO, THREE, 'Ana/Day/notes.txt']);
  expect(await read(files, ONE)).toEqual(Uint8Array.of(1));
});

it('knows its files after FAT has shifted their times', async () => {
  const { files, sync } = await setUp();
  await sync();
  const stat = files.stat.bind(files);
  vi.spyOn(files, 'stat').mockImplementation(async (path) =>
    stat(path).then((one) => one && { ...one, mtime: one.mtime + 3_600_000 }),
  );
  expect(await sync('One , Two', { playlist: '' })).toMatchObject({
    converted: 0,
    copied: 0,
    removed: 2,
    warnings: [],
  });
});

it('keeps the copy of a track whose file is missing or damaged, also under an old name', async () => {
  const { session, sync, music, listed, edit } = await setUp();
  await sync();
  const { files } = session.host;
  await files.remove('a/2.mp3');
  await files.write(
    'a/1.flac',
    new Blob([(await read(files, 'a/1.flac')).slice(0, -3000)]),
    (await files.stat('a/1.flac'))!,
  );
  await edit('One , Two', { title: 'Other' });
  expect((await sync()).problems.map(({ code }) => code)).toEqual(['missing', 'source-damaged']);
  expect(await music()).toEqual([ONE, TWO, THREE]);
  expect(await listed()).toEqual([ONE, TWO, THREE]);
});

it('gives names that FAT takes, and tells apart those that differ in case alone', async () => {
  const odd = {
    'b/1.mp3': await track('mp3', { title: 'What? "A:B"', album: 'AUX' }),
    'b/2.mp3': await track('mp3', { title: 'WHAT? "A:B"', album: 'AUX' }),
  };
  const { sync, music } = await setUp(odd, "replace: {'^x': y}");
  await sync('album:AUX');
  expect(await music()).toEqual(['Ana/AUX_/00 WHAT_ _A_B_.1.mp3', 'Ana/AUX_/00 What_ _A_B_.mp3']);
  expect(await sync('path::2.mp3 album:AUX')).toMatchObject({ copied: 0, removed: 1 });
  expect(await music()).toEqual(['Ana/AUX_/00 WHAT_ _A_B_.1.mp3']);
});

it('stops at a full device, lists what is there, and goes on later', async () => {
  const { files, sync, music, listed } = await setUp();
  const write = files.write.bind(files);
  const full = vi
    .spyOn(files, 'write')
    .mockImplementation((path, ...rest) =>
      path === TWO ? Promise.reject(fileError('full', path)) : write(path, ...rest),
    );
  expect((await sync()).problems.map(({ code }) => code)).toEqual(['device-full']);
  expect(await listed()).toEqual([ONE]);
  full.mockRestore();
  expect(await sync()).toMatchObject({ copied: 2, converted: 0, problems: [] });
  expect(await music()).toEqual([ONE, TWO, THREE]);
});

it.each(['whole', 'empty'])('takes up a run that was unplugged, and left a file %s', async (state) => {
  const { files, sync, music } = await setUp();
  const write = files.write.bind(files);
  vi.spyOn(files, 'write').mockImplementation(async (path, data, replaces) => {
    if (path !== TWO) return write(path, data, replaces);
    await write(path, state === 'whole' ? data : new Blob([]));
    await write(`${path}.crswap`, new Blob(['half']));
    vi.spyOn(files, 'stat').mockResolvedValue(null);
    throw fileError('failed', path);
  });
  expect((await sync()).problems.map(({ code }) => code)).toEqual(['device-away']);
  vi.restoreAllMocks();
  expect(await sync()).toMatchObject({ copied: state === 'whole' ? 1 : 2, problems: [], warnings: [] });
  expect(await music()).toEqual([ONE, TWO, THREE]);
  expect(await sync('One')).toMatchObject({ removed: 2 });
});

it('takes up a cancelled run', async () => {
  const { session, files, plan, sync, music } = await setUp();
  const [stop, write] = [new AbortController(), files.write.bind(files)];
  vi.spyOn(files, 'write').mockImplementation((path, ...rest) => (path === TWO && stop.abort(), write(path, ...rest)));
  expect(await syncDevice(session, await plan(), { signal: stop.signal })).toMatchObject({
    cancelled: true,
    converted: 1,
    problems: [],
  });
  expect(await music()).toEqual([ONE]);
  expect(await sync()).toMatchObject({ converted: 0, copied: 2 });
});

it('refuses a search that matches nothing, and doubts a folder that has become empty', async () => {
  const { files, plan, sync } = await setUp();
  await sync('Two');
  await expect(plan('Nothing')).rejects.toThrow('No track matches');
  vi.spyOn(files, 'list').mockResolvedValue([]);
  expect(previewOf(await plan()).seemsAway).toBe(true);
});

it('reads the tracks of a playlist in its order and its code page', async () => {
  const list = Buffer.from('#EXTM3U\r\n..\\a\\3.mp3\r\n../b/caf\xe9.mp3\r\ngone.mp3\r\n../A/1.FLAC\r\n', 'latin1');
  const { session } = await setUp({ 'lists/x.m3u': list, 'b/café.mp3': await track('mp3', { title: 'Café' }) });
  const { ids, unknown } = await tracksOfPlaylist(session, 'lists/x.m3u');
  expect([ids.map((id) => session.library.item(id)?.get('title')), unknown]).toEqual([
    ['Three', 'Café', 'One'],
    ['gone.mp3'],
  ]);
});
