import { describe, expect, it } from 'vitest';
import { HISTORY_LIMITS } from '../../src/changes/journal.js';
import type { Step } from '../../src/changes/types.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import { tableRows } from '../support/doc-examples.js';
import { World, mp3, planOf, rowsOf, tagsOf, text, treeOf } from './world.js';

const tracks = ['One', 'Two'].map((title, n) => ({ path: `old/${n + 1}.mp3`, album: 'P', title }));
const create = (files = {}) => World.create({ tracks, files, config: 'paths:\n  default: $album/$title' });

async function edit({ changes, library }: World, title: string, options = {}, ids = [1]) {
  const rows = ids.map((id) => library.editing('item', id, { title }));
  return changes.apply(await changes.planEdit(rows, options));
}
const organize = async ({ changes }: World) => changes.apply(await changes.planMoves());

describe('undo and redo', () => {
  it('walk back and forth through edits, writes and moves, across restarts', async () => {
    const world = await create();
    const states: unknown[] = [];
    const look = async () => [await world.tree(), rowsOf(world.library)];
    for (const change of [
      () => organize(world),
      () => edit(world, 'Uno', { write: true, move: true }),
      () => edit(world, 'Eins', { write: true }),
    ]) {
      states.push(await look());
      await change();
    }
    states.push(await look());
    expect(await tagsOf(world, 'P/Uno.mp3')).toMatchObject({ title: 'Eins' });
    for (const [run, state] of [
      ['undo', 2],
      ['undo', 1],
      ['undo', 0],
      ['redo', 1],
      ['redo', 2],
      ['redo', 3],
    ] as const) {
      await world.open();
      expect((await world.changes[run]()).problems).toEqual([]);
      expect(await look()).toEqual(states[state]);
    }
    await expect(world.changes.redo()).rejects.toThrow('nothing to redo');
  });

  it.each([
    ['a move', organize, 'P/One.mp3'],
    ['a tag write', (world: World) => edit(world, 'New', { write: true }, [1, 2]), 'old/1.mp3'],
  ])('leave a file that has changed since %s, and say so', async (_, change, path) => {
    const world = await create();
    const before = await world.tree();
    await change(world);
    await world.overwrite(path, mp3('another recording'));
    const changed = (await world.tree())[path];
    const { problems, batch } = await world.changes.undo();
    expect(problems.map(({ message }) => message)).toEqual([`"${path}" has changed since, so it was left as it is.`]);
    expect(await world.tree()).toMatchObject({ [path]: changed, 'old/2.mp3': before['old/2.mp3'] });
    expect([batch?.state, world.trackPaths()[0]]).toEqual(['partial', path]);
    expect(world.changes.entries(1, { problemsOnly: true })[0]?.problem).toBeDefined();
  });

  it('never move back onto a new file', async () => {
    const world = await create();
    await organize(world);
    await world.overwrite('old/1.mp3', 'new');
    expect((await world.changes.undo()).problems).toHaveLength(1);
    expect([(await world.tree())['old/1.mp3'], world.trackPaths()]).toEqual(['new', ['P/One.mp3', 'old/2.mp3']]);
  });

  it('keep a later edit when an earlier one is undone', async () => {
    const world = await create();
    await edit(world, 'First', {}, [1, 2]);
    await edit(world, 'Second');
    expect((await world.changes.undo(1)).problems[0]?.message).toContain('title of "old/1.mp3" was edited since');
    expect(world.library.items('id+').map((item) => item.get('title'))).toEqual(['Second', 'Two']);
  });

  it.each([
    [5, '5'],
    [true, '1'],
  ])('take back %s from a field whose type has been dropped since', async (typed, stored) => {
    const { changes, library } = await create();
    const change = { kind: 'item', id: 1, before: { rating: null }, after: { rating: typed } } as const;
    await changes.apply(planOf({ kind: 'rows', rows: [change] }));
    expect(library.item(1)!.stored('rating')).toBe(stored);
    expect([(await changes.undo()).problems, library.item(1)!.stored('rating')]).toEqual([[], undefined]);
  });

  it('follow a track that has moved since its tags were written', async () => {
    const world = await create();
    await edit(world, 'Uno', { write: true });
    await organize(world);
    expect((await world.changes.undo(1)).problems).toEqual([]);
    expect(await tagsOf(world, 'P/Uno.mp3')).not.toHaveProperty('title');
  });

  it('put back a small file that was replaced', async () => {
    const world = await create({ 'all.m3u': 'old list' });
    await world.changes.apply(planOf({ kind: 'write', path: 'all.m3u', data: text('new list'), replace: true }));
    await world.changes.undo();
    expect((await world.tree())['all.m3u']).toBe('old list');
    await world.changes.redo();
    expect((await world.tree())['all.m3u']).toBe('new list');
  });
});

describe('writing tags', () => {
  it('plans only what differs, and goes on past a file that cannot be written', async () => {
    const world = await create();
    await world.changes.apply(await world.changes.planWrite([1, 2]));
    expect((await world.changes.planWrite([1, 2])).steps).toEqual([]);
    await world.overwrite('old/1.mp3', 'no longer audio');
    const { problems } = await edit(world, 'New', { write: true }, [1, 2]);
    expect(problems.map(({ path }) => path)).toEqual(['old/1.mp3']);
    expect(await tagsOf(world, 'old/2.mp3')).toMatchObject({ title: 'New', album: 'P' });
  });

  it('does not hide an outside edit from the next scan', async () => {
    const world = await create();
    await world.overwrite('old/1.mp3', mp3('edited elsewhere'));
    await edit(world, 'New', { write: true }, [1, 2]);
    const isCurrent = async ({ id, path }: { id: number; path: string }) =>
      world.library.item(id)!.get('mtime') === (await world.files.stat(path))!.mtime / 1000;
    expect(await Promise.all(world.library.items('id+').map(isCurrent))).toEqual([false, true]);
  });

  it('refuses a plan whose file was changed after it was made', async () => {
    const { changes, library } = await create();
    const plan = await changes.planEdit([library.editing('item', 1, { title: 'New' })], { write: true });
    await changes.apply(planOf({ kind: 'tags', path: 'old/1.mp3', tags: { title: 'Outside' } }));
    await expect(changes.apply(plan)).rejects.toThrow('has changed since it was read');
  });
});

describe('removal', () => {
  it('keeps the files unless asked', async () => {
    const world = await create();
    const [tree, rows] = [await world.tree(), rowsOf(world.library)];
    await world.changes.apply(await world.changes.planRemoval([1, 2]));
    expect([await world.tree(), rowsOf(world.library)]).toEqual([tree, []]);
    await world.changes.undo();
    expect(rowsOf(world.library)).toEqual(rows);
  });

  it("is undone with the album's cover, though it was finished out of order", async () => {
    const world = await create({ 'old/cover.jpg': 'cover' });
    world.setCover(1, 'old/cover.jpg');
    const rows = rowsOf(world.library);
    const plan = await world.changes.planRemoval([1, 2], { trash: true });
    const steps = plan.steps.map((step) => ({ ...step, follows: undefined }));
    await world.library.save();
    await world.open({
      ...world.files,
      move: (from, to) => (from === 'old/1.mp3' ? Promise.reject(new Error('busy')) : world.files.move(from, to)),
    });
    await world.changes.apply(planOf(...steps));
    await world.open();
    await world.changes.finish(1);
    await world.changes.undo();
    expect(rowsOf(world.library)).toEqual(rows);
  });

  it('keeps deleted files in the trash until it is emptied', async () => {
    const world = await create({ 'old/cover.jpg': 'cover', 'old/1.lrc': 'lyrics' });
    world.setCover(1, 'old/cover.jpg');
    await world.changes.apply(await world.changes.planRemoval([1, 2], { trash: true }));
    const trashed = (await world.changes.trash()).map(({ original }) => original);
    expect(trashed.sort()).toEqual(['old/1.lrc', 'old/1.mp3', 'old/2.mp3', 'old/cover.jpg']);
    expect(await world.changes.emptyTrash()).toEqual([]);
    expect(await world.tree()).toEqual({});
    expect((await world.changes.undo()).problems).toContainEqual(
      expect.objectContaining({
        path: 'old/1.mp3',
        code: 'not-in-trash',
        message: '"old/1.mp3" is no longer in the trash.',
      }),
    );
    expect(rowsOf(world.library)).toEqual([]);
  });
});

describe('files from a second folder', () => {
  async function bringIn(mode: 'copy' | 'move') {
    const world = await World.create({});
    const source = createMemoryFileSystem({ files: { 'a.mp3': mp3('a'), 'b.mp3': mp3('b') } });
    world.changes.attach('in', source);
    for (const name of ['a.mp3', 'b.mp3']) {
      const row = world.library.adding('item', { path: name });
      const step: Step = { kind: 'transfer', mode, source: 'in', from: name, to: name, item: row.id, rows: [row] };
      await world.changes.apply(planOf(step), { batch: world.changes.history()[0]?.id });
    }
    return { world, source };
  }

  it('join one batch, whose undo trashes a copy that has lost its original', async () => {
    const { world, source } = await bringIn('copy');
    expect(world.changes.history()).toMatchObject([{ total: 2, sources: ['in'] }]);
    await source.remove('a.mp3');
    await world.changes.undo();
    expect([await world.paths(), world.trackPaths()]).toEqual([['.chard-trash/1/a.mp3'], []]);
    await world.changes.redo();
    expect(Object.keys(await world.tree()).sort()).toEqual(['a.mp3', 'b.mp3']);
  });

  it('stay in the library while the folder that they were moved from is not open', async () => {
    const { world, source } = await bringIn('move');
    await world.open();
    expect((await world.changes.undo()).problems[0]?.message).toContain('"in" is not open');
    expect([await treeOf(source), world.trackPaths()]).toEqual([{}, ['a.mp3', 'b.mp3']]);
    world.changes.attach('in', source);
    await world.changes.undo(1);
    expect([Object.keys(await treeOf(source)).sort(), await world.tree()]).toEqual([['a.mp3', 'b.mp3'], {}]);
  });

  it('keep their original when the copy comes out wrong', async () => {
    const world = await World.create({});
    const source = createMemoryFileSystem({ files: { 'a.mp3': 'right' } });
    await world.open({ ...world.files, write: (path) => world.files.write(path, new Blob(['wrong'])) });
    world.changes.attach('in', source);
    const { problems } = await world.changes.apply(
      planOf({ kind: 'transfer', mode: 'move', source: 'in', from: 'a.mp3', to: 'a.mp3' }),
    );
    expect([problems[0]?.message, await treeOf(source)]).toEqual([
      expect.stringContaining('differs'),
      { 'a.mp3': 'right' },
    ]);
  });
});

describe('listeners', () => {
  it('may change or veto a write, and hear of what was done', async () => {
    const world = await create();
    const heard: string[] = [];
    Object.assign(world.listeners, {
      write: ({ item, tags }) =>
        item.id === 2 ? { veto: 'not this one' } : void (tags.comments = `now ${item.get('title')}`),
      before_store: ({ id, fields }) => void (id === 1 && heard.push(JSON.stringify(fields))),
      after_write: ({ path }) => void heard.push(`wrote ${path}`),
      item_moved: ({ source, destination }) => void heard.push(`${source} > ${destination}`),
    } satisfies World['listeners']);
    const rows = [1, 2].map((id) => world.library.editing('item', id, { title: `T${id}` }));
    const { problems } = await world.changes.apply(await world.changes.planEdit(rows, { write: true, move: true }));
    expect(problems).toMatchObject([{ path: 'old/2.mp3', message: expect.stringContaining('not this one') }]);
    expect(await tagsOf(world, 'P/T1.mp3')).toMatchObject({ comments: 'now T1' });
    expect(heard).toEqual([
      '{"title":{"old":"One","new":"T1"}}',
      '{"path":{"old":"old/1.mp3","new":"P/T1.mp3"}}',
      'wrote P/T1.mp3',
      'old/1.mp3 > P/T1.mp3',
    ]);
  });

  it('add their own plans to the batch, and are refused one while it waits for them', async () => {
    const world = await create();
    const before = await world.tree();
    const note = (path: string) =>
      world.changes.forPlugins.apply(planOf({ kind: 'write', path: `${path}.txt`, data: text('moved') }));
    world.listeners.before_item_moved = () => expect(note('early')).rejects.toThrow('Listen to a later event');
    world.listeners.item_moved = async ({ destination }) => void (await note(destination));
    expect((await organize(world)).problems).toEqual([]);
    expect(await world.paths()).toContain('P/One.mp3.txt');
    await world.changes.undo();
    expect(await world.tree()).toEqual(before);
  });
});

describe('the history', () => {
  it('is read without the folder', async () => {
    const world = await create();
    await organize(world);
    await world.open({} as never);
    expect(world.changes.history()).toMatchObject([{ label: 'Move 2 tracks', state: 'done' }]);
    expect(world.changes.entries(1).map(({ action, path, to }) => [action, path, to])).toEqual([
      ['move', 'old/1.mp3', 'P/One.mp3'],
      ['move', 'old/2.mp3', 'P/Two.mp3'],
      ['prune', 'old', undefined],
    ]);
  });

  it('forgets its oldest batches, and their bytes, at the stated bound', async () => {
    const world = await create();
    await edit(world, 'Written', { write: true });
    expect(await world.store.keys('undo/')).toHaveLength(1);
    for (let n = 0; n < HISTORY_LIMITS.batches; n++) await edit(world, `Title ${n}`);
    expect([world.changes.history().length, await world.store.keys('undo/')]).toEqual([HISTORY_LIMITS.batches, []]);
    const stated = tableRows('docs/safety.md', 'History keeps', 'At most').map(([, most]) =>
      parseInt(most!.replace(',', '')),
    );
    expect(stated).toEqual([HISTORY_LIMITS.batches, HISTORY_LIMITS.steps, HISTORY_LIMITS.bytes / 2 ** 20]);
  });

  it('makes a scan wait for a batch', async () => {
    const world = await create();
    const applying = world.changes.apply(await world.changes.planMoves());
    expect(world.changes.busy).toBe(true);
    expect(await world.changes.exclusive(() => world.paths())).toEqual(['P/One.mp3', 'P/Two.mp3']);
    await applying;
    expect(world.changes.busy).toBe(false);
  });
});
