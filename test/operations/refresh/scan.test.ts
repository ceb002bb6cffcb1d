import { describe, expect, it, vi } from 'vitest';
import type { Values } from '../../../src/library/fields.js';
import { FileError } from '../../../src/platform/file-system.js';
import { lastScan } from '../../../src/operations/refresh/report.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { audioBytes } from '../../support/audio.js';
import { testSession } from '../../support/session.js';

const song = (title: string, tags: Values = {}) => audioBytes('mp3', { title, artist: 'Low', album: 'Trust', ...tags });

/** A scanned album of two tracks, the first with library data of its own. */
async function scanned(more: Record<string, string | Uint8Array> = {}) {
  const session = await testSession({
    files: {
      'Trust/a.mp3': await song('Canada', { track: 1 }),
      'Trust/b.mp3': await song('Tonight', { track: 2 }),
      ...more,
    },
  });
  const { library, host } = session;
  const report = await scanFolder(session);
  const [canada] = library.items('Canada');
  library.apply([
    library.editing('item', canada!.id, { rating: '5', comments: 'never written' })!,
    library.editing('album', canada!.album()!.id, { shelf: 'top' })!,
  ]);
  const put = async (path: string, bytes: Uint8Array) =>
    host.files.write(path, new Blob([bytes as BlobPart]), (await host.files.stat(path)) ?? undefined);
  const rows = (template = '$id $title') => library.items('id+').map((item) => `${item.format(template)} ${item.path}`);
  return { session, library, files: host.files, report, put, rows, rescan: () => scanFolder(session) };
}

describe('a first scan', () => {
  it('reads tracks into albums, and lists what it could not read or passed over', async () => {
    const { library, report } = await scanned({
      'Trust/broken.flac': 'not audio',
      'Trust/notes.txt': 'text',
      'Trust/README': 'text',
      'Trust/a.mp3.crswap': await song('Swap'),
      'no extension': await song('Loose', { album: null }),
      '.hidden/c.mp3': await song('Hidden'),
      '.chard-trash/d.mp3': await song('Deleted'),
    });
    expect(library.items('title+').map((item) => item.format('$title $singleton'))).toEqual([
      'Canada False',
      'Loose True',
      'Tonight False',
    ]);
    expect(library.albums().map((album) => album.format('$albumartist - $album'))).toEqual(['Low - Trust']);
    expect(report).toMatchObject({
      added: 3,
      ignored: ['.hidden'],
      problems: [{ path: 'Trust/broken.flac', code: expect.any(String), message: expect.stringMatching(/\w/) }],
    });
    expect(lastScan(library)).toEqual(report);
  });

  it('makes a compilation of tracks by many artists, across disc folders', async () => {
    const files = {
      'Mix/CD1/a.mp3': await song('A', { track: 1 }),
      'Mix/CD2/a.mp3': await song('B', { artist: 'Can', track: 1 }),
    };
    const session = await testSession({ files });
    // Time passes at every look, so each file is stored on its own.
    let now = Date.now();
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 1000));
    await scanFolder(session).finally(() => clock.mockRestore());
    expect(session.library.albums().map((album) => album.format('$albumartist $comp'))).toEqual([
      'Various Artists True',
    ]);
    expect(session.library.items('comp:1 albumartist:Various')).toHaveLength(2);
  });

  it('keeps what it read when it is cancelled, and the next scan completes the album', async () => {
    const files: Record<string, Uint8Array> = {};
    for (let track = 1; track <= 40; track++) files[`${track}.mp3`] = await song(`Song ${track}`, { track });
    const session = await testSession({ files });
    const stop = new AbortController();
    const first = await scanFolder(session, { signal: stop.signal, onProgress: () => stop.abort() });
    expect(first.cancelled).toBe(true);
    expect(first.added).toBeGreaterThan(0);
    expect(first.added).toBeLessThan(40);
    expect((await scanFolder(session)).added).toBe(40 - first.added);
    expect(session.library.albums().map((album) => album.items().length)).toEqual([40]);
  });
});

describe('a rescan', () => {
  it('reads no file that has not changed', async () => {
    const { files, rescan } = await scanned();
    const open = vi.spyOn(files, 'open');
    expect(await rescan()).toMatchObject({ added: 0, changed: 0, moved: 0, removed: 0 });
    expect(open).not.toHaveBeenCalled();
  });

  it('adds a new track to its album', async () => {
    const { library, put, rescan } = await scanned();
    await put('Trust/c.mp3', await song('Snowstorm', { track: 3 }));
    expect((await rescan()).added).toBe(1);
    expect(library.albums().map((album) => album.items().length)).toEqual([3]);
  });

  it('takes up changed tags, and keeps flexible fields', async () => {
    const { library, put, rescan, rows } = await scanned();
    await put('Trust/a.mp3', await song('Renamed', { track: 1, year: 2002 }));
    expect((await rescan()).changed).toBe(1);
    expect(rows('$id $title $rating $albumartist')[0]).toBe('1 Renamed 5 Low Trust/a.mp3');
    expect(library.album(1)!.get('year')).toBe(2002);
  });

  it("keeps an album's data when all its tracks get another album name, and parts with a single one", async () => {
    const { library, put, rescan } = await scanned();
    const albums = () =>
      library.albums('id+').map((album) => [album.get('album'), album.get('shelf'), album.items().length]);
    await put('Trust/a.mp3', await song('Canada', { track: 1, album: 'New' }));
    await put('Trust/b.mp3', await song('Tonight', { track: 2, album: 'New' }));
    await rescan();
    expect(albums()).toEqual([['New', 'top', 2]]);
    await put('Trust/b.mp3', await song('Tonight', { track: 2, album: 'Other' }));
    await rescan();
    expect(albums()).toEqual([
      ['New', 'top', 1],
      ['Other', undefined, 1],
    ]);
  });

  it('follows a moved file with all its library data', async () => {
    const { files, rescan, rows } = await scanned();
    await files.move('Trust/a.mp3', 'Elsewhere/z.mp3');
    expect(await rescan()).toMatchObject({ added: 0, moved: 1, removed: 0 });
    expect(rows('$id $rating $comments $album_id')[0]).toBe('1 5 never written 1 Elsewhere/z.mp3');
  });

  it('follows a file that was moved and retagged', async () => {
    const { files, put, rescan, rows } = await scanned();
    await files.remove('Trust/a.mp3');
    await put('z.mp3', await song('Canada', { track: 1, lyrics: 'la '.repeat(2000) }));
    await rescan();
    expect(rows('$id $rating')[0]).toBe('1 5 z.mp3');
  });

  it('follows two files that swapped names, and one whose name a new file took', async () => {
    const { files, put, rescan, rows } = await scanned();
    for (const [from, to] of ['at', 'ba', 'tb']) await files.move(`Trust/${from}.mp3`, `Trust/${to}.mp3`);
    await rescan();
    expect(rows()).toEqual(['1 Canada Trust/b.mp3', '2 Tonight Trust/a.mp3']);
    await files.move('Trust/a.mp3', 'Trust/c.mp3');
    await put('Trust/a.mp3', await song('Snowstorm', { track: 3 }));
    await rescan();
    expect(rows().slice(1)).toEqual(['2 Tonight Trust/c.mp3', '3 Snowstorm Trust/a.mp3']);
  });

  it("removes deleted files' tracks, and has their data for when they come back", async () => {
    const { library, files, rescan, rows } = await scanned();
    await files.move('Trust/a.mp3', '.chard-trash/a.mp3');
    await files.remove('Trust/b.mp3');
    expect((await rescan()).removed).toBe(2);
    expect([library.count('item'), library.count('album')]).toEqual([0, 0]);
    await files.move('.chard-trash/a.mp3', 'Trust/a.mp3');
    await rescan();
    expect(rows('$id $rating $shelf')).toEqual(['1 5 top Trust/a.mp3']);
  });

  it('leaves out a file whose track was removed, until it is moved', async () => {
    const { session, files, rescan } = await scanned();
    await session.changes.apply(await session.changes.planRemoval([1]));
    for (const round of [1, 2])
      expect(await rescan(), `scan ${round}`).toMatchObject({ added: 0, dismissed: ['Trust/a.mp3'] });
    await files.move('Trust/a.mp3', 'a.mp3');
    expect(await rescan()).toMatchObject({ added: 1, dismissed: [] });
  });

  it('keeps the tracks of a folder that cannot be listed', async () => {
    const { files, rescan, rows } = await scanned();
    const { list } = files;
    vi.spyOn(files, 'list').mockImplementation((path) =>
      path ? Promise.reject(new FileError('denied', 'No access')) : list(path),
    );
    vi.spyOn(files, 'stat').mockResolvedValue(null);
    expect(await rescan()).toMatchObject({
      removed: 0,
      unseen: ['Trust/a.mp3', 'Trust/b.mp3'],
      problems: [{ path: 'Trust' }],
    });
    expect(rows()).toHaveLength(2);
  });

  it('keeps a track whose name the host would hide', async () => {
    const { library, files, rescan } = await scanned();
    await files.remove('Trust/a.mp3');
    library.apply([library.editing('item', 1, { path: 'R.E.M./a.mp3' })!]);
    vi.spyOn(files, 'legalName').mockImplementation((name) => name.replace(/\.$/, '_'));
    expect(await rescan()).toMatchObject({ removed: 0, unseen: ['R.E.M./a.mp3'] });
  });

  it('keeps everything when the folder looks unplugged, and a track whose file has become unreadable', async () => {
    const { files, put, rescan, rows } = await scanned();
    await put('Trust/a.mp3', new Uint8Array(100));
    expect(await rescan()).toMatchObject({ removed: 0, problems: [{ path: 'Trust/a.mp3' }] });
    for (const name of 'ab') await files.remove(`Trust/${name}.mp3`);
    await files.removeDirectory('Trust');
    expect((await rescan()).unseen).toHaveLength(2);
    expect(rows()).toHaveLength(2);
  });
});
