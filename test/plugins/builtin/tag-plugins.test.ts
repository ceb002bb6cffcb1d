import { describe, expect, it } from 'vitest';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { readCover, readPictures, readTags, type TagMapping } from '../../../src/tags/index.js';
import { audioBytes, bytesOf, coverImage } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

const mappings: TagMapping[] = [{ field: 'junk', id3: ['TXXX:JUNK'], vorbis: ['JUNK'] }];
const ALBUM = { album: 'Tide', artist: 'Ember', year: 1999, genres: ['Folk'], disc: 1, disctotal: 1, junk: 'x' };
const [EMBEDDED, BESIDE] = [coverImage(1), coverImage(2)];

const albumFiles = async (folder: string) => ({
  [`${folder}/1.mp3`]: await audioBytes(
    'mp3',
    { ...ALBUM, title: 'One', track: 1, comments: 'Ripped by EAC' },
    { mappings, cover: EMBEDDED },
  ),
  [`${folder}/2.flac`]: await audioBytes(
    'flac',
    { ...ALBUM, title: 'Two', track: 2, comments: 'lovely' },
    { mappings },
  ),
});

async function open(config: string, extra: Record<string, Uint8Array | string> = {}) {
  const session = await testSession({ config, files: { ...(await albumFiles('a')), ...extra } });
  await scanFolder(session);
  const { files } = session.host;
  return {
    session,
    run: (line: string, ...answers: string[]) => command(session, line, ...answers),
    tags: async (path: string) => readTags(await files.open(path), { mappings }),
    cover: async (path: string) => (await readCover(await files.open(path)))?.data,
    bytes: async (path: string) => bytesOf(await files.open(path)),
  };
}

describe('zero', () => {
  const config = 'plugins: zero\nzero:\n  fields: genre comments\n  comments: [eac, LAME]\n';

  it('removes fields, and values that match, whenever a file is written', async () => {
    const { session, run, tags } = await open(config);
    await run('modify -y -M year=2001');
    expect(await tags('a/1.mp3')).toMatchObject({ year: 2001, title: 'One' });
    expect([(await tags('a/1.mp3')).comments, (await tags('a/2.flac')).comments]).toEqual([undefined, 'lovely']);
    expect(await tags('a/2.flac')).not.toHaveProperty('genres');
    expect(session.library.items('genres:Folk')).toHaveLength(2);
  });

  it('with update_database empties the library too, in the same undo', async () => {
    const { session, run, bytes } = await open(`${config}  update_database: yes`);
    const before = await bytes('a/1.mp3');
    await run('modify -y -M year=2001');
    expect(session.library.items().map((item) => item.stored('comments'))).toEqual(['', 'lovely']);
    await run('undo');
    expect(session.library.items('comments:EAC')).toHaveLength(1);
    expect(await bytes('a/1.mp3')).toEqual(before);
  });

  it('keeps only keep_fields, by its command, after asking', async () => {
    const { run, tags, cover } = await open('plugins: zero\nzero: {auto: no, keep_fields: title year}');
    await run('zero', 'n');
    expect(await tags('a/1.mp3')).toHaveProperty('album');
    await run('zero', 'y');
    const { title, year, album, track } = await tags('a/1.mp3');
    expect([title, year, album, track, await cover('a/1.mp3')]).toEqual(['One', 1999, undefined, undefined, undefined]);
  });

  it('omits the number of a single disc', async () => {
    const { run, tags } = await open('plugins: zero\nzero: {omit_single_disc: yes}');
    await run('zero title:Two');
    expect([(await tags('a/1.mp3')).disc, (await tags('a/2.flac')).disc]).toEqual([1, undefined]);
  });

  it('says what is wrong with its options', async () => {
    const both = await open('plugins: zero\nzero: {fields: day, keep_fields: year}');
    expect(both.session.warnings.map(({ message }) => message).join()).toMatch(/either fields or keep_fields/);
    const unknown = await open('plugins: zero\nzero: {fields: path}');
    expect(unknown.session.logs.join()).toMatch(/path is not a field that tags hold/);
  });
});

describe('scrub', () => {
  it("leaves the library's fields and the pictures", async () => {
    const { run, tags, cover } = await open('plugins: scrub');
    await run('modify -y -M -W title:One title=Uno');
    await run('scrub');
    expect(await tags('a/1.mp3')).toMatchObject({ title: 'Uno', album: 'Tide', genres: ['Folk'] });
    expect([(await tags('a/1.mp3')).junk, (await tags('a/2.flac')).junk]).toEqual([undefined, undefined]);
    expect(await cover('a/1.mp3')).toEqual(EMBEDDED);
  });

  it('with -W leaves nothing, until it is undone', async () => {
    const { run, bytes } = await open('plugins: scrub');
    const before = await bytes('a/1.mp3');
    await run('scrub -W');
    expect(await bytes('a/1.mp3')).toEqual(await audioBytes('mp3'));
    await run('undo');
    expect(await bytes('a/1.mp3')).toEqual(before);
  });

  it.each([
    ['', undefined],
    ['-W', 'x'],
  ])('scrubs what `import %s` writes, as part of the import', async (option, junk) => {
    const session = await testSession({ config: 'plugins: scrub', files: await albumFiles('in') });
    await command(session, `import -A -m ${option} in`);
    const file = await session.host.files.open(session.library.items()[0]!.path);
    expect((await readTags(file, { mappings })).junk).toBe(junk);
    expect(session.changes.history()).toHaveLength(1);
  });
});

describe('embedart', () => {
  const withCover = { 'a/cover.png': BESIDE };

  it("embeds each album's cover, and may remove the file", async () => {
    const { session, run, cover } = await open('plugins: embedart\nembedart: {remove_art_file: yes}', withCover);
    await run('modify -a -y -M artpath=a/cover.png');
    expect(await run('embedart -y')).toMatchObject({ status: 0, error: '' });
    expect([await cover('a/1.mp3'), await cover('a/2.flac')]).toEqual([BESIDE, BESIDE]);
    expect(await session.host.files.stat('a/cover.png')).toBeNull();
    await run('undo');
    expect([await cover('a/1.mp3'), await cover('a/2.flac')]).toEqual([EMBEDDED, undefined]);
    expect(await session.host.files.stat('a/cover.png')).not.toBeNull();
  });

  it('with ifempty embeds an image only where there is none', async () => {
    const { run, cover } = await open('plugins: embedart\nembedart: {ifempty: yes}', {
      'new.png': BESIDE,
      'a.txt': 'no',
    });
    expect((await run('embedart -y -f a.txt')).error).toMatch(/a.txt is not an image/);
    await run('embedart -f new.png', 'y');
    expect([await cover('a/1.mp3'), await cover('a/2.flac')]).toEqual([EMBEDDED, BESIDE]);
  });

  it('extracts a cover, which once it is the album’s is embedded everywhere', async () => {
    const { run, cover, bytes } = await open('plugins: embedart');
    await run('extractart -o out');
    expect([await bytes('out.png'), await cover('a/2.flac')]).toEqual([EMBEDDED, undefined]);
    await run('extractart -a');
    expect([await bytes('a/cover.png'), await cover('a/2.flac')]).toEqual([EMBEDDED, EMBEDDED]);
  });

  it('does not extract over another image', async () => {
    const { run, bytes } = await open('plugins: embedart', withCover);
    expect((await run('extractart')).status).not.toBe(0);
    expect(await bytes('a/cover.png')).toEqual(BESIDE);
  });

  it('clears pictures, by command and on import', async () => {
    const { run, cover } = await open('plugins: embedart');
    await run('clearart -y');
    expect(await cover('a/1.mp3')).toBeUndefined();

    const config = 'plugins: embedart\nembedart: {clearart_on_import: yes}';
    const session = await testSession({ config, files: await albumFiles('in') });
    await command(session, 'import -A in');
    expect(await readPictures(await session.host.files.open(session.library.items('One')[0]!.path))).toEqual([]);
  });
});
