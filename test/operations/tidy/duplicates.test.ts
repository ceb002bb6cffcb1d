import { describe, expect, it } from 'vitest';
import { englishOf } from '../../../src/i18n/message.js';
import type { Values } from '../../../src/library/fields.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import type { Session } from '../../../src/session/types.js';
import { readTags } from '../../../src/tags/index.js';
import { audioBytes, type AudioFormat } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

const SONGS = ['Dawn', 'Noon', 'Dusk'];
type Files = Record<string, string | Uint8Array>;

async function album(folder: string, format: AudioFormat, titles = SONGS, tags: Values = {}): Promise<Files> {
  const made = titles.map(async (title, n) => [
    `${folder}/${n + 1}.${format}`,
    await audioBytes(format, { title, track: n + 1, artist: 'Ana', album: 'Day', ...tags }),
  ]);
  return Object.fromEntries(await Promise.all(made)) as Files;
}
const single = async (path: string, format: AudioFormat, tags: Values = {}): Promise<Files> => ({
  [path]: await audioBytes(format, { title: 'Dawn', artist: 'Ana', ...tags }),
});

async function open(...parts: (Files | Promise<Files>)[]) {
  const session = await testSession({
    config: 'directory: /music',
    files: Object.assign({}, ...(await Promise.all(parts))) as Files,
  });
  await scanFolder(session);
  return session;
}
const find = (session: Session) => findProposals(session, { only: ['duplicates'] });
const offers = async (session: Session) =>
  (await find(session)).proposals().proposals.map(({ alternatives, reasons }) => ({
    copies: alternatives!.map(({ label }) => englishOf(label)),
    why: reasons[0]!.code,
  }));
const paths = ({ library }: Session) => library.items('path+').map(({ path }) => path);
const textOf = async ({ host }: Session, path: string) => (await host.files.open(path)).text();

describe('what is a duplicate', () => {
  it('is a whole album across formats, with the lossless copy first', async () => {
    const session = await open(album('a', 'mp3'), album('b', 'flac', ['DAWN', 'Noon!', 'Dusk']));
    expect(await offers(session)).toEqual([{ copies: ['b', 'a'], why: 'best-lossless' }]);
    expect((await find(session)).counts()).toMatchObject({ sure: 0, ticked: 0 });
  });

  it('puts a whole copy before part of a better one, and a sound one before a damaged one', async () => {
    const part = await open(album('a', 'mp3'), album('b', 'flac', ['Dawn', 'Noon']));
    expect(await offers(part)).toEqual([{ copies: ['a', 'b'], why: 'best-complete' }]);
    const damaged = await open(album('a', 'mp3'), album('b', 'flac'));
    await damaged.host.files.remove('b/2.flac');
    expect(await offers(damaged)).toEqual([{ copies: ['a', 'b'], why: 'best-undamaged' }]);
  });

  it('puts better sound before a bonus track, which stays', async () => {
    const songs = [...SONGS, 'Rain'];
    const session = await open(album('a', 'mp3', [...songs, 'Bonus']), album('b', 'flac', songs));
    expect(await offers(session)).toEqual([{ copies: ['b', 'a'], why: 'best-lossless' }]);
    await (await find(session)).apply({});
    expect(paths(session)).toEqual(['a/5.mp3', 'b/1.flac', 'b/2.flac', 'b/3.flac', 'b/4.flac']);
  });

  it.each([
    ['a compilation', () => album('b', 'mp3', ['Rain', 'Dusk', 'Dawn', 'Noon'], { album: 'Hits' })],
    ['a live album', () => album('b', 'mp3', ['Dawn', 'Dusk', 'Noon'], { album: 'Day (Live)' })],
    ['a single', () => album('b', 'mp3', ['Dawn'], { album: 'Dawn' })],
    ['another artist', () => album('b', 'mp3', SONGS, { artist: 'Bo' })],
    ['a piece that an album repeats', () => album('b', 'mp3', ['Tune', 'Rain', 'Tune'], { album: 'Night' })],
  ])('is not %s', async (_, other) => {
    expect(await offers(await open(album('a', 'mp3'), other()))).toEqual([]);
  });

  it('is not a placeholder, or another length', async () => {
    const unknown = { title: 'Track 01', artist: 'Ana' };
    expect(await offers(await open(single('a/1.mp3', 'mp3', unknown), single('b/1.mp3', 'mp3', unknown)))).toEqual([]);
    const session = await open(single('a/1.mp3', 'mp3'), single('b/1.mp3', 'mp3'));
    session.library.apply([session.library.editing('item', 1, { length: 30 })!]);
    expect(await offers(session)).toEqual([]);
  });

  it('is an album that a larger edition holds whole', async () => {
    const deluxe = album('b', 'mp3', [...SONGS, 'Demo'], { album: 'Day (Deluxe)' });
    expect(await offers(await open(album('a', 'mp3'), deluxe))).toEqual([{ copies: ['b', 'a'], why: 'best-complete' }]);
  });

  it('is a stray copy, which does not break up its album, and a track that an album has twice', async () => {
    const twice = single('a/1 (1).mp3', 'mp3', { title: 'Noon', album: 'Day', track: 2 });
    expect(await offers(await open(album('a', 'mp3'), single('x.flac', 'flac'), twice))).toEqual([
      { copies: ['a/1.mp3', 'x.flac'], why: 'best-on-album' },
      { copies: ['a/2.mp3', 'a/1 (1).mp3'], why: 'best-name' },
    ]);
  });
});

describe('removing duplicates', () => {
  it('passes on ratings, counts and playlist entries, leaves a cue sheet, and is one undo', async () => {
    const lists = { 'mix.m3u': 'a/2.mp3\nb/1.flac\n', 'a/day.cue': 'FILE "1.mp3" MP3\n' };
    const session = await open(album('a', 'mp3'), album('b', 'flac'), lists);
    await command(session, 'modify -y -M -W format:MP3 noon rating=5 play_count=3 mood=calm');
    await command(session, 'modify -y -M -W format:FLAC noon play_count=4 mood=dark');
    await command(session, 'modify -y -M -W -a -I path:/music/a shelf=hall');
    const before = paths(session);
    expect(await (await find(session)).apply({})).toMatchObject({ applied: 1, skipped: [], outcome: { problems: [] } });
    expect(paths(session)).toEqual(['b/1.flac', 'b/2.flac', 'b/3.flac']);
    expect(session.library.items('noon')[0]!.format('$rating $play_count $mood $shelf')).toBe('5 7 dark hall');
    expect([await textOf(session, 'mix.m3u'), await textOf(session, 'a/day.cue')]).toEqual([
      'b/2.flac\nb/1.flac\n',
      lists['a/day.cue'],
    ]);
    expect(await session.changes.trash()).toHaveLength(3);
    await session.changes.undo();
    expect([paths(session), await textOf(session, 'mix.m3u')]).toEqual([before, lists['mix.m3u']]);
    expect(session.library.items('noon path+').map((item) => item.get('play_count'))).toEqual(['3', '4']);
  });

  it('passes its tags to a copy that has none, once the spare one has gone', async () => {
    const files = { 'Ana - DAWN.flac': await audioBytes('flac') };
    const openBoth = () => open(files, single('x.mp3', 'mp3', { year: 1999 }));
    const session = await openBoth();
    const review = await findProposals(session, { only: ['names', 'duplicates'] });
    expect(await review.apply({})).toMatchObject({ skipped: [], outcome: { problems: [] } });
    const tags = ({ library }: Session) => library.items('path+').map((item) => item.format('$title $artist $year'));
    expect([paths(session), tags(session)]).toEqual([['Ana - DAWN.flac'], ['Dawn Ana 1999']]);
    expect(await readTags(await session.host.files.open('Ana - DAWN.flac'))).toMatchObject({ year: 1999 });

    const held = await openBoth();
    const stale = await findProposals(held, { only: ['names', 'duplicates'] });
    await command(held, 'modify -y -M -W format:MP3 title=Other');
    await stale.apply({});
    expect(tags(held)).toEqual(['DAWN Ana 0000', 'Other Ana 1999']);
  });

  it('keeps the copy that the user chose, and each track that it lacks', async () => {
    const session = await open(album('a', 'mp3'), album('b', 'flac', ['Dawn', 'Noon']));
    const review = await find(session);
    review.choose(review.proposals().proposals[0]!.id, 1);
    await review.apply({});
    expect(paths(session)).toEqual(['a/3.mp3', 'b/1.flac', 'b/2.flac']);
  });

  it('follows a kept copy that another choice removes', async () => {
    const session = await open(album('a', 'mp3'), album('b', 'flac'), single('x.mp3', 'mp3'), { 'mix.m3u': 'x.mp3\n' });
    await (await find(session)).apply({});
    expect([paths(session), await textOf(session, 'mix.m3u')]).toEqual([
      ['b/1.flac', 'b/2.flac', 'b/3.flac'],
      'b/1.flac\n',
    ]);
  });

  it.each([
    ['lost', (session: Session) => session.host.files.remove('b/2.flac')],
    ['removed', (session: Session) => command(session, 'rm -f format:FLAC noon')],
    ['retitled', (session: Session) => command(session, 'modify -y -M format:FLAC noon title=Other')],
  ])('removes nothing once a track to keep is %s', async (_, spoil) => {
    const session = await open(album('a', 'mp3'), album('b', 'flac'));
    const review = await find(session);
    await spoil(session);
    expect(await review.apply({})).toMatchObject({ applied: 0, skipped: [{ code: 'copy-stays' }] });
    expect(session.library.items('format:MP3')).toHaveLength(3);
  });

  it.each([
    [0, ['a/1.mp3', 'a/2.mp3', 'a/3.mp3']],
    [1, ['a/2.mp3', 'a/3.mp3', 'new/1.mp3']],
  ])('leaves one copy of a track that two proposals are about: %i', async (alternative, left) => {
    const again = (path: string) => single(path, 'mp3', { album: 'Day', track: 1 });
    const session = await open(album('a', 'mp3'), again('a/1 (1).mp3'), again('new/1.mp3'));
    const review = await find(session);
    const { proposals } = review.proposals();
    review.choose(proposals.find(({ items }) => items.length > 2)!.id, alternative);
    expect(await review.apply({})).toMatchObject({ applied: 2, skipped: [] });
    expect(paths(session)).toEqual(left);
  });

  it('is not proposed again once rejected', async () => {
    const session = await open(album('a', 'mp3'), album('b', 'flac'));
    await (await find(session)).reject({});
    expect(await offers(session)).toEqual([]);
  });
});
