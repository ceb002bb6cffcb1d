import { describe, expect, it } from 'vitest';
import { guessesIn, withoutGuesses } from '../../../src/albums/marks.js';
import type { ImportTask } from '../../../src/importer/types.js';
import type { Values } from '../../../src/library/fields.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

/** Takes tracks through the listeners and stages of an import. */
async function imported(config: string, tracks: { path?: string; values?: Values; mtime?: number; itemId?: number }[]) {
  const { plugins, host } = await testSession({ config });
  const task: ImportTask = {
    kind: 'album',
    files: host.files,
    paths: [''],
    album: {},
    tracks: tracks.map(({ path = 'a.mp3', values, mtime = 0, itemId }) => ({
      path,
      itemId,
      version: { size: 1, mtime },
      values: { ...values },
    })),
  };
  await plugins.emit('import_task_start', { task });
  for (const stage of plugins.importing.stages) await stage.run(task);
  return { album: task.album, values: task.tracks.map(({ values }) => values) };
}

describe('ftintitle', () => {
  it.each([
    ['', 'Low feat. Can', 'Low', 'Song', 'Low', 'Song feat. Can'],
    ['', 'Low & Can', 'Low', 'Song', 'Low', 'Song feat. Can'],
    ['', 'Can with Low', 'Low', 'Song', 'Low', 'Song feat. Can'],
    ['', 'Low (ft. Can)', 'Various Artists', 'Song', 'Low', 'Song feat. Can'],
    ['', 'Salt & Sand ft. Can', 'Salt & Sand', 'Song', 'Salt & Sand', 'Song feat. Can'],
    ['', 'Salt & Sand', 'Various Artists', 'Song', 'Salt & Sand', 'Song'],
    ['', 'Low feat. Can', 'Low feat. Can', 'Song', 'Low feat. Can', 'Song'],
    ['', 'Low feat. Can', 'Low', 'Song (feat. Can)', 'Low', 'Song (feat. Can)'],
    ['', 'Low feat. Can', 'Low', 'With You (Live)', 'Low', 'With You feat. Can (Live)'],
    ['drop: yes', 'Low feat. Can', 'Low', 'Song', 'Low', 'Song'],
    ['auto: no', 'Low feat. Can', 'Low', 'Song', 'Low feat. Can', 'Song'],
    ['keep_in_artist: yes, format: "[{0}]"', 'Low feat. Ke$&a', 'Low', 'Song', 'Low feat. Ke$&a', 'Song [Ke$&a]'],
    ['custom_words: [med]', 'Low med Can', '', 'Song', 'Low', 'Song feat. Can'],
  ])('with {%s} takes "%s" on an album by "%s"', async (options, artist, albumartist, title, newArtist, newTitle) => {
    const { values } = await imported(`plugins: ftintitle\nftintitle: {${options}}`, [
      { values: { artist, albumartist, title } },
    ]);
    expect(values[0]).toMatchObject({ artist: newArtist, title: newTitle });
  });

  it('edits the library by command, in a batch that can be undone', async () => {
    const session = await testSession({
      config: 'plugins: ftintitle\nimport: {write: no}',
      tracks: [{ artist: 'Low feat. Can', artist_sort: 'Low feat. Can', title: 'Song' }],
    });
    const shown = () => session.library.item(1)!.format('$artist|$artist_sort|$title');
    expect((await command(session, 'ftintitle')).lines).toContain('title: Song -> Song feat. Can');
    expect(shown()).toBe('Low|Low|Song feat. Can');
    await session.changes.undo();
    expect(shown()).toBe('Low feat. Can|Low feat. Can|Song');
  });
});

describe('fromfilename', () => {
  it.each([
    [
      ['01 One', '02. Two'],
      ['1  One', '2  Two'],
    ],
    [
      ['01 - Low - One', '02 - Low - Two'],
      ['1 Low One', '2 Low Two'],
    ],
    [
      ['One - Low', 'Two - Low'],
      [' Low One', ' Low Two'],
    ],
    [
      ['Low - Trust - 03 - One', 'Low - Trust - 04 - Two'],
      ['3 Low One', '4 Low Two'],
    ],
    [['Jay-Q - Hi-Fi'], [' Jay-Q Hi-Fi']],
    [['low-one_more'], [' low one more']],
    [['Track 7'], ['7  ']],
    [['1999'], ['  1999']],
    [['Re-Hash'], ['  Re-Hash']],
    [['99 Lanterns'], ['  99 Lanterns']],
    [['7-Up'], ['  7-Up']],
    [['3. Dusk'], ['3  Dusk']],
    [['1-02 Noon'], ['2  Noon']],
    [['02 99 Lanterns'], ['2  99 Lanterns']],
    [['Ob-La-Di_Ob-La-Da'], ['  Ob-La-Di Ob-La-Da']],
    [
      ['01 Ob-La-Di', '02 Twenty-One'],
      ['1  Ob-La-Di', '2  Twenty-One'],
    ],
    [
      ['Stand by Me', 'Day by Day'],
      ['  Stand by Me', '  Day by Day'],
    ],
    [
      ['99 Lanterns', '7 Seas'],
      ['  99 Lanterns', '  7 Seas'],
    ],
    [
      ['1 Dawn', '2 Noon'],
      ['1  Dawn', '2  Noon'],
    ],
  ])('reads %j', async (names, expected) => {
    const { values } = await imported(
      'plugins: fromfilename',
      names.map((name) => ({ path: `in/${name}.mp3` })),
    );
    expect(values.map(({ track = '', artist = '', title = '' }) => `${track} ${artist} ${title}`)).toEqual(expected);
  });

  it('takes the artist, album and year from folders that surely name them', async () => {
    const read = async (folder: string) =>
      (
        await imported('plugins: fromfilename', [{ path: `${folder}/01 One.mp3` }, { path: `${folder}/02 Two.mp3` }])
      ).values.map(guessesIn)[0];
    expect(await read('in/Low - Trust (2002)')).toEqual({
      title: 'One',
      track: 1,
      artist: 'Low',
      album: 'Trust',
      year: 2002,
    });
    expect(await read('in/3fa9c2')).toEqual({ title: 'One', track: 1 });
  });

  it('replaces no tag that is there', async () => {
    const tagged = { title: 'Kept', artist: 'Can', track: 9 };
    const { values } = await imported('plugins: fromfilename', [
      { path: '01 Low - One.mp3', values: tagged },
      { path: '02 Low - Two.mp3' },
    ]);
    const guessed = { title: 'Two', artist: 'Low', track: 2 };
    expect(values).toMatchObject([tagged, guessed]);
    expect(values.map(guessesIn)).toEqual([{}, guessed]);
    expect(values.map(withoutGuesses)).toEqual([tagged, {}]);
  });
});

describe('importadded', () => {
  it('dates tracks by their files, and the album by the oldest', async () => {
    expect(await imported('plugins: importadded', [{ mtime: 9000 }, { mtime: 5000 }])).toEqual({
      album: { added: 5 },
      values: [{ added: 9 }, { added: 5 }],
    });
  });

  it('leaves the dates of music that is imported again', async () => {
    expect(await imported('plugins: importadded', [{ mtime: 9000, itemId: 1 }])).toEqual({ album: {}, values: [{}] });
  });

  it('warns of an option that it cannot honour', async () => {
    const { warnings } = await testSession({ config: 'plugins: importadded\nimportadded: {preserve_mtimes: yes}' });
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('preserve_mtimes has no effect')]);
  });
});
