import { describe, expect, it } from 'vitest';
import { legalPortableName } from '../../../src/util/legal-name.js';
import { World, identityOf, rowsOf, type WorldOptions } from '../../changes/world.js';

const config = 'paths:\n  default: $album/$title\n  singleton: $title';
const track = (path: string, album: string, title: string) => ({ path, album, title });
const create = (options: WorldOptions) => World.create({ config, ...options });

/** Applies the plan, and checks on the way back that undo and redo are exact. Gives each file's former path. */
async function organize(world: World, query = '') {
  const [tree, rows] = [await world.tree(), rowsOf(world.library)];
  const plan = await world.changes.planMoves(query);
  expect(await world.tree()).toEqual(tree);
  expect((await world.changes.apply(plan)).problems).toEqual([]);
  const after = await world.tree();
  if (plan.steps.length > 0) {
    await world.open();
    await world.changes.undo();
    expect([await world.tree(), rowsOf(world.library)]).toEqual([tree, rows]);
    await world.changes.redo();
    expect(await world.tree()).toEqual(after);
  }
  const files = Object.entries(after).flatMap(([path, content]) =>
    content === '/' ? [] : [[path, identityOf(content) ?? content]],
  );
  return { plan, files: Object.fromEntries(files), said: plan.notes.map(({ message }) => message).join('\n') };
}

describe.each([false, true])('moves, with ignoreCase %s', (ignoreCase) => {
  it('swaps two files and follows a chain', async () => {
    const tracks = [
      ['a', 'b'],
      ['b', 'a'],
      ['c', 'd'],
      ['d', 'e'],
    ].map(([from, to]) => track(`${from}.mp3`, '', to!));
    const { files } = await organize(await create({ tracks, ignoreCase }));
    expect(files).toEqual({ 'a.mp3': 'b.mp3', 'b.mp3': 'a.mp3', 'd.mp3': 'c.mp3', 'e.mp3': 'd.mp3' });
  });

  it('changes the case and Unicode form of files and folders', async () => {
    const tracks = [track('abba/sos.mp3', 'ABBA', 'SOS'), track('Bjo\u0308rk/Jo\u0301ga.mp3', 'Björk', 'Jóga')];
    const world = await create({ tracks, ignoreCase, files: { 'abba/Scans/1.png': 'scan' } });
    const { files } = await organize(world);
    expect(Object.keys(files).sort()).toEqual(['ABBA/SOS.mp3', 'ABBA/Scans/1.png', 'Björk/Jóga.mp3']);
    expect(world.trackPaths()).toEqual(['ABBA/SOS.mp3', 'Björk/Jóga.mp3']);
    expect(Object.keys(await world.tree())).not.toContain('abba');
  });

  it('holds back a track whose place a stranger has in any case, and the chain behind it', async () => {
    const tracks = [track('a.mp3', '', 'b'), track('b.mp3', '', 'c'), track('d.mp3', '', 'e')];
    const { files, said } = await organize(await create({ tracks, ignoreCase, files: { 'C.MP3': 'stranger' } }));
    expect(files).toEqual({ 'a.mp3': 'a.mp3', 'b.mp3': 'b.mp3', 'C.MP3': 'stranger', 'e.mp3': 'd.mp3' });
    expect(said).toContain('"b.mp3" stays, as "C.MP3" is in its way');
  });

  it('names each track as the disk does when two new folders differ only in case', async () => {
    const world = await create({ tracks: [track('one.mp3', 'Abba', 'x'), track('two.mp3', 'ABBA', 'y')], ignoreCase });
    await organize(world);
    expect(world.trackPaths().sort()).toEqual(await world.paths());
    expect(await world.files.list('')).toHaveLength(ignoreCase ? 1 : 2);
  });
});

describe('a plan of moves', () => {
  it("keeps a folder's spelling while a track stays in it, on a disk that ignores case", async () => {
    const tracks = [track('abba/x.mp3', 'abba', 'x'), track('y.mp3', 'ABBA', 'y')];
    const world = await create({ tracks, ignoreCase: true });
    expect((await organize(world)).said).toContain('"abba" keeps its spelling');
    expect(world.trackPaths()).toEqual(['abba/x.mp3', 'abba/y.mp3']);
    expect((await world.changes.planMoves()).steps).toEqual([]);
  });

  it("takes an album's other files along, and renames lyrics and the cover", async () => {
    const files = {
      'old/1.lrc': 'lyrics',
      'old/front.jpg': 'cover',
      'old/rip.cue': 'cue',
      'old/Scans/back.png': 'scan',
    };
    const world = await create({ tracks: [track('old/1.mp3', 'New', 'One'), track('old/2.mp3', 'New', 'Two')], files });
    world.setCover(1, 'old/front.jpg');
    const moved = await organize(world);
    expect(moved.files).toEqual({
      'New/One.mp3': 'old/1.mp3',
      'New/Two.mp3': 'old/2.mp3',
      'New/One.lrc': 'lyrics',
      'New/cover.jpg': 'cover',
      'New/rip.cue': 'cue',
      'New/Scans/back.png': 'scan',
    });
    expect(moved.plan.steps).toContainEqual(expect.objectContaining({ from: 'old/rip.cue', to: 'New/rip.cue' }));
    expect(world.library.album(1)!.stored('artpath')).toBe('New/cover.jpg');
    expect(await world.files.stat('old')).toBeNull();
  });

  it('brings the files of disc folders together without a clash', async () => {
    const files = { 'old/CD1/rip.log': 'first', 'old/CD2/rip.log': 'second', 'old/booklet.pdf': 'booklet' };
    const tracks = [track('old/CD1/1.mp3', 'New', 'One'), track('old/CD2/1.mp3', 'New', 'Two')];
    expect((await organize(await create({ tracks, files }))).files).toMatchObject({
      'New/rip.log': 'first',
      'New/CD2/rip.log': 'second',
      'New/booklet.pdf': 'booklet',
    });
  });

  it('leaves the files of a folder with several albums, and says so', async () => {
    const tracks = [track('mixed/1.mp3', 'P', 'One'), track('mixed/2.mp3', 'Q', 'Two')];
    const { files, said } = await organize(
      await create({ tracks, files: { 'mixed/a.log': 'log', 'mixed/2.lrc': 'lyrics' } }),
    );
    expect(files).toMatchObject({ 'mixed/a.log': 'log', 'Q/Two.lrc': 'lyrics' });
    expect(said).toBe('Left in "mixed", as it is unclear which album they go with: a.log.');
  });

  it("leaves an artist's picture, music that is not in the library, and the files of an album that moves in part", async () => {
    const files = { 'artist/photo.jpg': 'photo', 'artist/p/new.mp3': 'unscanned', 'q/rip.log': 'log' };
    const tracks = [track('artist/p/1.mp3', 'P', 'One'), track('q/1.mp3', 'R', 'One'), track('q/2.mp3', 'R', 'Two')];
    expect((await organize(await create({ tracks, files }), 'title:One')).files).toMatchObject(files);
  });

  it('removes a folder that holds only clutter, which goes to the trash', async () => {
    const files = { 'a/b/.DS_Store': 'clutter', 'a/notes.txt': 'notes' };
    const world = await create({ tracks: [track('a/b/c/1.mp3', '', 'One')], files });
    await organize(world);
    expect(await world.paths()).toEqual(['.chard-trash/1/a/b/.DS_Store', 'One.mp3', 'a/notes.txt']);
    expect(await world.files.stat('a/b')).toBeNull();
  });

  it('adjusts a name that the host refuses, with a note', async () => {
    const world = await create({ tracks: [track('1.mp3', '', 'Con. Brio')], legalName: legalPortableName });
    const { files, plan } = await organize(world);
    expect(files).toEqual({ 'Con_. Brio.mp3': '1.mp3' });
    expect(plan.notes).toEqual([expect.objectContaining({ level: 'info', item: 1 })]);
  });

  it('holds back a track whose file is missing, or whose folder would have to replace a file', async () => {
    const world = await create({
      tracks: [track('1.mp3', '', 'One'), track('2.mp3', 'P', 'Two')],
      files: { P: 'file' },
    });
    await world.files.remove('1.mp3');
    const { plan } = await organize(world);
    expect([plan.steps, plan.notes.map(({ level, item }) => `${level} ${item}`)]).toEqual([[], ['held 1', 'held 2']]);
  });

  it('numbers a name that a stranger has, when asked to', async () => {
    const world = await create({ tracks: [track('1.mp3', '', 'One')], files: { 'One.mp3': 'stranger' } });
    await world.changes.apply(await world.changes.planMoves('', { numberCollisions: true }));
    expect(await world.paths()).toEqual(['One.1.mp3', 'One.mp3']);
  });

  it('copies, when asked to, and undo removes only the copies', async () => {
    const world = await create({ tracks: [track('old/1.mp3', 'P', 'One')] });
    await world.changes.apply(await world.changes.planMoves('', { copy: true }));
    expect([await world.paths(), world.trackPaths()]).toEqual([['P/One.mp3', 'old/1.mp3'], ['P/One.mp3']]);
    await world.changes.undo();
    expect([await world.paths(), world.trackPaths()]).toEqual([['old/1.mp3'], ['old/1.mp3']]);
  });

  it.each<[string, (world: World) => unknown, string]>([
    ['the destination is taken', (world) => world.overwrite('P/One.mp3', 'new'), '"P/One.mp3" is already taken'],
    ['the file is gone', (world) => world.files.remove('1.mp3'), '"1.mp3" is not there'],
    [
      'its album was edited',
      ({ library }) => library.apply(library.editingAlbum(1, { album: 'Q' })),
      'has been edited',
    ],
  ])('is refused whole once %s', async (_, interfere, reason) => {
    const world = await create({ tracks: [track('1.mp3', 'P', 'One'), track('2.mp3', '', 'Two')] });
    const plan = await world.changes.planMoves();
    await interfere(world);
    const tree = await world.tree();
    await expect(world.changes.apply(plan)).rejects.toMatchObject({
      name: 'StalePlanError',
      message: expect.stringContaining(reason),
    });
    expect([await world.tree(), world.changes.history()]).toEqual([tree, []]);
  });

  it('stops when cancelled, leaves no temporary name, and can be finished', async () => {
    const tracks = Array.from({ length: 60 }, (_, n) => track(`${n}.mp3`, '', String(n < 2 ? 1 - n : `new ${n}`)));
    const world = await create({ tracks });
    const stop = new AbortController();
    const onProgress = ({ done }: { done: number }) => done === 1 && stop.abort();
    const outcome = await world.changes.apply(await world.changes.planMoves(), { signal: stop.signal, onProgress });
    expect(outcome).toMatchObject({ cancelled: true, problems: [], batch: { state: 'partial' } });
    expect(world.trackPaths().sort()).toEqual(await world.paths());
    expect((await world.paths()).join()).not.toContain('chard-');
    expect((await world.changes.finish(1)).batch?.state).toBe('done');
    expect(world.trackPaths()).toEqual(tracks.map(({ title }) => `${title}.mp3`));
  });
});
