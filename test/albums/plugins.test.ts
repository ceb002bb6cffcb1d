import { expect, it } from 'vitest';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { contextIn } from '../plugins/support.js';
import { audioBytes } from '../support/audio.js';
import { command } from '../support/command.js';

async function twoAlbums() {
  const entries = ['Day', 'Night'].flatMap((album) =>
    [1, 2].map(async (track) => [
      `${album}/${track}.mp3`,
      await audioBytes('mp3', { album, mb_albumid: album, artist: 'Ana', track }),
    ]),
  );
  return Object.fromEntries(await Promise.all(entries));
}

it('gives plugins the rules about albums', async () => {
  const { albums } = (await contextIn({ config: 'va_name: Many' })).context;
  const discs = ['Ana', 'Bo'].map((artist, n) => ({ path: `a/CD${n}/1.mp3`, values: { album: 'Mix', artist } }));
  const loose = { path: 'a/b.mp3', values: {} };
  expect(albums.group([...discs, loose])).toEqual({ albums: [discs], singletons: [loose] });
  expect(albums.values(discs)).toEqual({ album: 'Mix', albumartist: 'Many', comp: true });
  expect(['a/CD2', 'CD2', 'a/Mix (Disc 2)', 'a'].map(albums.folder)).toEqual(['a', '', 'a/Mix (Disc 2)', 'a']);
});

it("checks and regroups a plugin's edit", async () => {
  const { session, context } = await contextIn({ files: await twoAlbums() });
  const { albums, changes, library } = context;
  await scanFolder(session);
  await expect(albums.planEdit([library.editing('item', 1, { month: 44 })])).rejects.toMatchObject({
    code: 'out-of-range',
  });
  const label = context.msg('mine', 'Rename {count, number}', { count: 1 });
  const plan = await albums.planEdit([library.editing('item', 1, { album: 'Eve' })], { label });
  expect(plan).toMatchObject({ label: 'Rename 1', title: { code: 'mine' } });
  await changes.apply(plan);
  expect(library.albums('album+').map((album) => album.items().length)).toEqual([1, 1, 2]);
});

it('mbsync skips an album whose answer the checks refuse, and updates the rest', async () => {
  const options = { files: await twoAlbums(), builtIn: 'mbsync' };
  const { session } = await contextIn(options, ({ add }) =>
    add.metadataSource({
      name: 'Mine',
      albumForId: async (id) => ({
        album_id: id,
        album: id,
        artist: 'Ana',
        year: 2001,
        month: id === 'Day' ? 44 : 4,
        tracks: [],
      }),
    }),
  );
  await scanFolder(session);
  expect(await command(session, 'mbsync -M')).toMatchObject({
    status: 1,
    error: expect.stringContaining('Ana - Day is skipped: month must be from 1 to 12'),
  });
  expect(session.library.albums('album+').map((album) => album.stored('year'))).toEqual([0, 2001]);
});
