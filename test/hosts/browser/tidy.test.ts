import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import tidyService from '../../../src/hosts/browser/services/tidy.js';
import type { Row, View } from '../../../src/hosts/browser/tidy/types.js';
import { OpenWorkspace } from '../../../src/hosts/browser/workspace.js';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import { englishOf } from '../../../src/i18n/message.js';
import { createMemoryStore } from '../../../src/library/memory-store.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import type { TagChanges } from '../../../src/tags/index.js';
import { dirname } from '../../../src/util/path.js';
import { audioFile } from '../../support/audio.js';

vi.mock('idb-keyval');
afterEach(() => void vi.unstubAllGlobals());

const ALL: View = { query: '', picked: false, order: 'kind', kind: 'junk', unsureOnly: false, toggled: [] };

function nameOf(row: Row): string {
  if (row.type === 'change') return `${row.proposal.field} of ${row.tracks}: ${englishOf(row.proposal.after)}`;
  return row.type === 'album' ? row.folder : row.type;
}

/** Two albums with stray spaces: in the name of the first, and in one title of each. */
async function open() {
  vi.stubGlobal('location', { href: 'http://127.0.0.1/assets/worker.js' });
  vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
  const files = createMemoryFileSystem();
  const page = { update() {}, publish() {}, ask: async () => false };
  const workspace = new OpenWorkspace(
    { id: 'a', name: 'M', kind: 'disk', opened: 0 },
    files,
    createMemoryStore(),
    page,
  );
  await workspace.open();
  onTestFinished(() => workspace.close());
  async function add(path: string, tags: TagChanges): Promise<void> {
    await files.makeDirectory(dirname(path));
    await files.write(path, await audioFile('mp3', { artist: 'Kite', albumartist: 'Kite', ...tags }));
    await scanFolder(workspace.session, {});
  }
  for (const [n, title] of ['Up', 'Down  Wind', 'Over'].entries())
    await add(`a/${n}.mp3`, { title, album: 'String ', track: n + 1 });
  await add('b/0.mp3', { title: ' Tail', album: 'Paper', track: 1 });
  const service = tidyService(workspace);
  await service.refresh();
  const rows = (view = ALL): Row[] => service.sheet(view, 0, 100)!.rows;
  const keyOf = (name: string, view = ALL): string => rows(view).find((row) => nameOf(row) === name)!.key;
  const values = (field: string) => workspace.session.library.items('path+').map((item) => item.stored(field));
  return { service, add, rows, keyOf, values, names: (view = ALL) => rows(view).map(nameOf) };
}

it('says once what an album’s tracks share, and unfolds that', async () => {
  const { names, keyOf } = await open();
  expect(names()).toEqual(['kind', 'a', 'album of 3: String', 'title of 1: Down Wind', 'b', 'title of 1: Tail']);
  const toggled = [keyOf('album of 3: String'), keyOf('b')];
  expect(names({ ...ALL, toggled }).slice(2)).toEqual([
    'album of 3: String',
    ...Array<string>(3).fill('album of 1: String'),
    'title of 1: Down Wind',
    'b',
  ]);
});

it('decides and applies only for the tracks that the search finds', async () => {
  const { service, names, keyOf, values } = await open();
  const view = { ...ALL, query: 'title:wind' };
  expect(names(view)).toEqual(['kind', 'a', 'album of 1: String', 'title of 1: Down Wind']);
  service.edit(view, keyOf('album of 1: String', view), 'Twine');
  await service.apply(view, true);
  expect(values('album')).toEqual(['String ', 'Twine', 'String ', 'Paper']);
  expect(values('title')).toEqual(['Up', 'Down Wind', 'Over', ' Tail']);
});

it('finds a track that has no tags by the words of its path', async () => {
  const { service, add, rows } = await open();
  await add('Nora Vale/Tin Roofs/01 Slate.mp3', { artist: null, albumartist: null });
  await service.refresh();
  const folders = (query: string) =>
    rows({ ...ALL, kind: undefined, order: 'album', query }).flatMap((row) => (row.type === 'album' ? row.folder : []));
  expect(folders('slate NORA')).toEqual(['Nora Vale/Tin Roofs']);
  expect(folders('slate paper')).toEqual([]);
  expect(folders('^paper')).toEqual(['Nora Vale/Tin Roofs', 'a']);
  expect(folders('title:slate')).toEqual([]);
});

it('finds a track by its path though it has no proposal', async () => {
  const { service, add } = await open();
  await add('Tapes/x.mp3', { title: 'Reel', album: 'Spool', track: 1 });
  await service.refresh();
  const scope = { ...ALL, kind: undefined, query: 'tapes' };
  expect(service.sheet(scope, 0, 0)!.total).toBe(0);
  expect(await service.preview({ scope, pattern: '$label/*' })).toMatchObject({ tracks: 1, changed: 1 });
});

async function withUntaggedAlbum() {
  const opened = await open();
  for (const name of ['01 Slate', '02 Attic'])
    await opened.add(`Nora Vale/Tin Roofs (1998)/${name}.mp3`, { artist: null, albumartist: null });
  await opened.service.refresh();
  const view: View = { ...ALL, kind: undefined, query: 'roofs' };
  async function applied(field: string): Promise<unknown[]> {
    await opened.service.apply(view, true);
    return opened.values(field).slice(-2);
  }
  const albumArtist = () => opened.rows(view).find((row) => nameOf(row).startsWith('albumartist'))!;
  return { ...opened, view, applied, albumArtist, key: opened.keyOf('artist of 2: Nora Vale', view) };
}

it('gives the album artist the name that was typed for the artist', async () => {
  const { service, view, key, applied } = await withUntaggedAlbum();
  service.edit(view, key, 'Nora Veil');
  expect(await applied('albumartist')).toEqual(['Nora Veil', 'Nora Veil']);
});

it('does not write a refused artist as the album artist', async () => {
  const { service, view, key, albumArtist } = await withUntaggedAlbum();
  service.tick(view, { key }, false);
  expect(albumArtist().ticked).toBe(0);
  service.tick(view, { key }, true);
  expect(albumArtist().ticked).toBe(2);
  await service.reject(view, { key });
  expect(albumArtist().ticked).toBe(0);
});

it('leaves the album artist when one track gets another artist', async () => {
  const { service, view, key, keyOf, applied, values } = await withUntaggedAlbum();
  const unfolded = { ...view, toggled: [key] };
  service.edit(unfolded, keyOf('artist of 1: Nora Vale', unfolded), 'Nora Vale & Bo');
  expect(await applied('albumartist')).toEqual(['Nora Vale', 'Nora Vale']);
  expect(values('artist').slice(-2)).toEqual(['Nora Vale & Bo', 'Nora Vale']);
});

it('unticks a row that is given the value which is there', async () => {
  const { service, view, keyOf, rows } = await withUntaggedAlbum();
  const key = keyOf('year of 2: 1998', view);
  service.edit(view, key, '');
  expect(rows(view).find((row) => row.key === key)).toMatchObject({ ticked: 0, proposal: { after: '1998' } });
});

it('previews a pattern on one album, and counts the values that it would replace', async () => {
  const { service, rows, values } = await open();
  const album = rows().find((row) => row.type === 'album')!;
  const trial = { scope: ALL, albumOf: album.item, pattern: '$label/$title' };
  const [stopped, preview] = await Promise.all([
    service.preview({ ...trial, pattern: '$album' }),
    service.preview(trial),
  ]);
  expect([stopped, preview]).toMatchObject([undefined, { tracks: 3, changed: 3, replaced: 3 }]);
  await service.applyPreview(true);
  expect(values('label')).toEqual(['a', 'a', 'a', '']);
});

it('applies a pattern to the ticked folders alone', async () => {
  const { service, values } = await open();
  const trial = { scope: ALL, pattern: '$label/*' };
  const preview = await service.preview({ ...trial, folders: { all: true, except: ['a'] } });
  expect(preview).toMatchObject({
    changed: 1,
    folders: [
      { folder: 'a', tracks: 3 },
      { folder: 'b', tracks: 1 },
    ],
  });
  await service.applyPreview(true);
  expect(values('label')).toEqual(['', '', '', 'b']);
  expect(await service.preview({ ...trial, folders: { all: false, except: ['a'] } })).toMatchObject({ changed: 3 });
});

it('lets a pattern fill in blanks and placeholders alone', async () => {
  const { service, add, values } = await open();
  await add('c/Reel.mp3', { title: 'Track 01' });
  const titles = values('title');
  const preview = await service.preview({ scope: ALL, pattern: '$label/$title', fillOnly: true });
  expect(preview).toMatchObject({ changed: 5, replaced: 0 });
  await service.applyPreview(true);
  expect(values('title')).toEqual(titles.map((title) => (title === 'Track 01' ? 'Reel' : title)));
  expect(values('label')).toEqual(['a', 'a', 'a', 'b', 'c']);
});

it('takes a row’s whole group, and gives the place of the next', async () => {
  const { service, rows, keyOf } = await open();
  expect(service.tick(ALL, { key: keyOf('title of 1: Down Wind'), group: true }, false)).toBe(4);
  expect(rows().map(({ ticked }) => ticked)).toEqual([1, 0, 0, 0, 1, 1]);
  expect(service.tick(ALL, { key: keyOf('kind'), group: true }, true)).toBeUndefined();
  expect(rows()[0]).toMatchObject({ proposals: 5, ticked: 5 });
});

it('does nothing for a row that is no longer there', async () => {
  const { service, names, keyOf } = await open();
  const key = keyOf('title of 1: Tail');
  await service.reject(ALL, { key });
  expect((await service.reject(ALL, { key, group: true })).ids).toEqual([]);
  expect(names()).toHaveLength(4);
});

it('keeps what is decided while it looks again', async () => {
  const { service, add, rows, names, keyOf } = await open();
  await add('c/0.mp3', { title: 'Late ', album: 'Reel', track: 1 });
  const looking = service.refresh();
  service.edit(ALL, keyOf('title of 1: Down Wind'), 'Downwind');
  service.tick(ALL, { key: keyOf('album of 3: String') }, false);
  await Promise.all([service.reject(ALL, { key: keyOf('b') }), looking]);
  await service.refresh();
  expect(names()).toEqual(['kind', 'a', 'album of 3: String', 'title of 1: Downwind', 'c', 'title of 1: Late']);
  expect(rows()[2]!.ticked).toBe(0);

  await service.bringBack(ALL);
  await service.refresh();
  expect(names()).toContain('title of 1: Tail');
});
