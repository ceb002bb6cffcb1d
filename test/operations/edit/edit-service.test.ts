import { describe, expect, it } from 'vitest';
import type { Draft, FieldEdit } from '../../../src/operations/edit/types.js';
import editService from '../../../src/hosts/browser/services/edit.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { readCover, readTags } from '../../../src/tags/index.js';
import { audioBytes, bytesOf, coverImage } from '../../support/audio.js';
import { testSession } from '../../support/session.js';

const TIDE = { album: 'Tide', albumartist: 'Ember', artist: 'Ember', year: 1999 };
const TRACKS = {
  'Ember/Tide/01 one.mp3': { ...TIDE, title: 'one', track: 1, genres: ['Folk', 'Pop'] },
  'Ember/Tide/02 two (demo).mp3': { ...TIDE, title: 'two (demo)', track: 2, genres: ['Folk'] },
  'Ember/Tide/07 three.mp3': { ...TIDE, title: 'three', track: 7, genres: ['Folk'] },
  'Ember/Tide/typo.mp3': { ...TIDE, album: 'Tied', title: 'four', track: 4 },
  'loose.mp3': { artist: 'Ember', title: 'five' },
};
const [ONE, TWO, THREE, TYPO, LOOSE] = Object.keys(TRACKS) as [string, string, string, string, string];
const set = (field: string, text: string): FieldEdit => ({ type: 'set', field, text });

async function open(extra: Record<string, Uint8Array> = {}) {
  const audio = await Promise.all(
    Object.entries(TRACKS).map(async ([path, tags]) => [path, await audioBytes('mp3', tags)]),
  );
  const session = await testSession({ files: { ...Object.fromEntries(audio), ...extra } });
  await scanFolder(session);
  const { library, host } = session;
  const ids = new Map(library.items().map(({ path, id }) => [path, id]));
  const edit = editService({
    session,
    job: (_, work) => work({ onProgress() {}, signal: new AbortController().signal }),
  });
  const tide = library.albums('album:Tide')[0]!.id;
  return {
    session,
    library,
    edit,
    tracks: (paths: string[], rest: Partial<Draft> = {}): Draft => ({
      kind: 'item',
      ids: paths.map((path) => ids.get(path)!),
      fields: [],
      ...rest,
    }),
    album: (rest: Partial<Draft>): Draft => ({ kind: 'album', ids: [tide], fields: [], ...rest }),
    onDisk: async (field: string, ...paths: string[]) =>
      Promise.all(paths.map(async (path) => (await readTags(await host.files.open(path)))[field])),
    albums: () => library.albums('album+').map((album) => `${album.get('album')}: ${album.items().length}`),
  };
}

describe('fields', () => {
  it('tells shared values from mixed ones, and counts the entries of lists', async () => {
    const { edit, tracks } = await open();
    const [artist, title, genres] = edit.form(tracks([ONE, TWO]), ['artist', 'title', 'genres']).fields;
    expect([artist!.shared, title!.shared]).toEqual(['Ember', undefined]);
    expect(genres!.values).toEqual([
      { value: 'Folk', count: 2 },
      { value: 'Pop', count: 1 },
    ]);
  });

  it("edits a list without evening out the tracks' other entries", async () => {
    const { edit, tracks, onDisk } = await open();
    await edit.save(
      tracks([ONE, TWO], { fields: [{ type: 'list', field: 'genres', add: ['Jazz'], remove: ['Folk'] }] }),
      true,
    );
    expect(await onDisk('genres', ONE, TWO, THREE)).toEqual([['Pop', 'Jazz'], ['Jazz'], ['Folk']]);
  });

  it('sets and removes a flexible field, on an album and its tracks', async () => {
    const { edit, album, library } = await open();
    await edit.save(album({ fields: [set('mood', 'calm')] }), true);
    expect([library.albums('mood:calm').length, library.items('mood:calm').length]).toEqual([1, 3]);
    expect(edit.form(album({}), []).fields).toContainEqual(
      expect.objectContaining({ field: 'mood', libraryOnly: true }),
    );
    await edit.save(album({ fields: [set('mood', '')] }), true);
    expect(library.items('mood:calm')).toEqual([]);
  });

  it('leaves the files alone when asked to', async () => {
    const { edit, tracks, library, onDisk } = await open();
    await edit.save(tracks([ONE], { fields: [set('title', 'Uno')] }), false);
    expect([library.items('Uno').length, await onDisk('title', ONE)]).toEqual([1, ['one']]);
  });

  it.each<[Partial<Draft>, RegExp]>([
    [{ fields: [set('year', 'soon')] }, /year must be a whole number/],
    [{ fields: [set('month', '13')] }, /month must be from 1 to 12/],
    [{ fields: [set('length', '3:00')] }, /comes from the audio/],
    [{ fields: [set('a b', 'c')] }, /letters, digits/],
    [{ tool: { type: 'template', field: 'title', template: '$titel' } }, /titel/],
    [
      { tool: { type: 'replace', field: 'title', find: '(', replacement: '', regex: true, matchCase: true } },
      /never closed/,
    ],
    [{ tool: { type: 'number', start: '0', restart: true, totals: true } }, /1 or more/],
    [{ cover: { image: new Blob(['text']), inTags: true, asFile: false } }, /not an image/],
  ])('refuses %j', async (rest, message) => {
    const { edit, tracks, session } = await open();
    expect((await edit.preview(tracks([ONE], rest))).problems[0]?.message).toMatch(message);
    await expect(edit.save(tracks([ONE], rest), true)).rejects.toThrow(message);
    expect(session.changes.history()).toEqual([]);
  });
});

describe('tools', () => {
  it.each<[Draft['tool'], string, unknown[]]>([
    [{ type: 'template', field: 'title', template: '%title{$title}' }, 'title', ['One', 'Two (demo)', 'Three']],
    [
      { type: 'replace', field: 'title', find: ' (DEMO)', replacement: '\\1', regex: false, matchCase: false },
      'title',
      ['one', 'two\\1', 'three'],
    ],
    [
      { type: 'replace', field: 'title', find: '^t(\\w+)', replacement: '\\1!', regex: true, matchCase: true },
      'title',
      ['one', 'wo! (demo)', 'hree!'],
    ],
    [
      { type: 'replace', field: 'genres', find: 'Pop', replacement: 'Folk', regex: false, matchCase: true },
      'genres',
      [['Folk'], ['Folk'], ['Folk']],
    ],
    [{ type: 'number', start: '1', restart: true, totals: true }, 'track', [1, 2, 3]],
    [{ type: 'number', start: '5', restart: true, totals: true }, 'tracktotal', [7, 7, 7]],
  ])('%j', async (tool, field, expected) => {
    const { edit, album, onDisk } = await open();
    await edit.save(album({ tool }), true);
    expect(await onDisk(field, ONE, TWO, THREE)).toEqual(expected);
  });

  it('shows only the tracks that change, before and after', async () => {
    const { edit, tracks } = await open();
    const preview = await edit.preview(
      tracks([ONE, TWO, THREE], { tool: { type: 'number', start: '1', restart: true, totals: false } }),
    );
    expect(preview).toMatchObject({
      count: 1,
      tracks: [{ name: '07 three.mp3', changes: [{ field: 'track', before: '7', after: '3' }] }],
    });
  });
});

describe('albums', () => {
  it.each([
    ['follows all its tracks', [ONE, TWO, THREE], 'Ebb', ['Ebb: 3', 'Tied: 1']],
    ['is left by some of them', [ONE, TWO], 'Ebb', ['Ebb: 2', 'Tide: 1', 'Tied: 1']],
    ['takes in its misspelt half', [TYPO], 'Tide', ['Tide: 4']],
    ['takes in a loose track', [LOOSE], 'Tide', ['Tide: 4', 'Tied: 1']],
    ['goes with its last track', [TYPO], '', ['Tide: 3']],
  ])('an album %s, until that is undone', async (_, paths, name, expected) => {
    const { edit, tracks, albums, session } = await open();
    const { outcome } = await edit.save(tracks(paths, { fields: [set('album', name)] }), true);
    expect([outcome.problems, albums()]).toEqual([[], expected]);
    await session.changes.undo();
    expect(albums()).toEqual(['Tide: 3', 'Tied: 1']);
  });

  it('offers the moves that follow from the edit, and no others', async () => {
    const { edit, tracks, library } = await open();
    expect((await edit.save(tracks([ONE, TYPO], { fields: [set('bpm', '90')] }), true)).displaced).toEqual([]);
    const { displaced } = await edit.save(tracks([ONE], { fields: [set('title', 'Uno')] }), true);
    expect((await edit.previewMoves(displaced)).moves).toEqual([{ from: ONE, to: 'Ember/Tide/01 Uno.mp3' }]);
    await edit.move(displaced);
    expect(library.items('Uno')[0]!.path).toBe('Ember/Tide/01 Uno.mp3');
  });
});

describe('covers', () => {
  it('embeds a cover and saves it beside the tracks, in one batch with the fields', async () => {
    const { edit, album, session, onDisk } = await open();
    const { files } = session.host;
    const cover = { image: new Blob([coverImage(3)]), inTags: true, asFile: true };
    await edit.save(album({ fields: [set('year', '2001')], cover }), true);
    expect((await readCover(await files.open(TWO)))?.data).toEqual(coverImage(3));
    expect([await bytesOf(await files.open('Ember/Tide/cover.png')), await onDisk('year', TWO)]).toEqual([
      coverImage(3),
      [2001],
    ]);
    expect(await edit.cover(album({}))).toMatchObject({ file: 'cover.png', embedded: 3, wholeAlbums: 1 });

    await edit.save(album({ cover: { ...cover, image: null } }), true);
    expect(await edit.cover(album({}))).toMatchObject({ image: undefined, embedded: 0 });
    await session.changes.undo();
    expect(await edit.cover(album({}))).toMatchObject({ file: 'cover.png', embedded: 3 });
  });
});
