import { describe, expect, it } from 'vitest';
import type { BatchEvent } from '../../src/changes/types.js';
import { msg } from '../../src/i18n/message.js';
import { World, edit, gate, planOf, tagsOf, text } from './world.js';

const create = () => World.create({ tracks: [1, 2, 3].map((n) => ({ path: `${n}.mp3`, title: `T${n}` })) });
const note = (path: string, item?: number) => planOf({ kind: 'write', path, data: text(path), follows: item });
const moving = (id: number) => planOf({ kind: 'move', item: id, from: `${id}.mp3`, to: `moved ${id}.mp3` });
const notesIn = async (world: World) => (await world.paths()).filter((path) => !path.endsWith('.mp3'));

describe('a growing batch', () => {
  it('takes pieces around other batches, and is undone whole once it has ended', async () => {
    const world = await create();
    const title = msg('test', 'Note {count, plural, one {# track} other {# tracks}}', { count: 2 });
    const job = world.changes.begin(title);
    await job.apply(note('a'));
    await expect(world.changes.undo()).rejects.toThrow('"Note 2 tracks" is still running');
    await edit(world, 1, { title: 'Mine' });
    await world.changes.undo();
    await Promise.all([job.apply(note('b')), job.apply(planOf({ kind: 'move', from: 'b', to: 'c' }))]);
    expect((await world.changes.redo()).batch?.id).toBe(2);
    expect(await job.end()).toMatchObject({ id: 1, title, state: 'done', running: false, total: 3 });
    await expect(job.apply(note('d'))).rejects.toMatchObject({ code: 'batch-ended' });
    await world.changes.undo(1);
    expect([await notesIn(world), world.library.item(1)!.get('title')]).toEqual([[], 'Mine']);
    expect(await world.changes.begin('Nothing').end()).toBeUndefined();
  });

  it('keeps its finished pieces through a crash, and can be opened again', async () => {
    const world = await create();
    await world.changes.begin('Job').apply(note('a'));
    await world.open();
    expect(world.changes.history()).toMatchObject([{ state: 'done', running: false }]);
    const again = world.changes.begin('Job', { batch: 1 });
    await again.apply(note('b'));
    await world.changes.forPlugins.apply(note('c'), { batch: 1 });
    expect(await again.end()).toMatchObject({ id: 1, total: 3 });
    await world.changes.undo();
    expect(await notesIn(world)).toEqual([]);
  });

  it('stores as much for a late piece as for an early one', async () => {
    const world = await create();
    const job = world.changes.begin('Job');
    const sizes = [];
    for (let n = 100; n < 160; n++) {
      await job.apply(note(`${n}`));
      sizes.push((await world.store.get((await world.store.keys('log/')).at(-1)!))!.length);
    }
    expect(sizes.at(-1)).toBeLessThan(sizes[0]! * 1.1);
  });

  it('scrubs no file that was tagged after its piece was planned', async () => {
    const world = await create();
    const expected = (await world.files.stat('1.mp3'))!;
    await edit(world, 1, { comments: 'Mine' }, { write: true });
    const plan = planOf({ kind: 'tags', item: 1, path: '1.mp3', tags: { title: 'T1' }, scrub: true, expected });
    expect((await world.changes.begin('Job').apply(plan)).problems).toMatchObject([{ code: 'changed-since' }]);
    expect(await tagsOf(world, '1.mp3')).toMatchObject({ comments: 'Mine' });
  });

  it('does the rest of a piece whose tracks have changed, unless it is strict', async () => {
    const world = await create();
    const { changes, library } = world;
    const rows = [1, 2, 3].map((id) => library.editing('item', id, { title: 'Job', bpm: 90 }));
    const plan = await changes.planEdit(rows, { write: true });
    await edit(world, 1, { rating: 5 });
    await edit(world, 2, { title: 'Mine' }, { write: true });
    await changes.apply(await changes.planRemoval([3], { trash: true }));
    const job = changes.begin('Job');
    await expect(job.apply(plan, { strict: true })).rejects.toMatchObject({ code: 'stale-plan' });
    const { problems } = await job.apply(plan);
    expect(problems.map(({ message }) => message).join()).toMatch(/title of "2.mp3" was edited.*Track 3 is no longer/);
    expect(library.items('id+').map((item) => item.format('$title $bpm'))).toEqual(['Job 90', 'Mine 90']);
    expect(await tagsOf(world, '1.mp3')).toMatchObject({ title: 'Job', bpm: 90 });
    expect(await tagsOf(world, '2.mp3')).toMatchObject({ title: 'Mine', bpm: 90 });
    await expect(job.apply(note('1.mp3'))).rejects.toMatchObject({ code: 'stale-plan' });
  });
});

describe('while a listener is awaited', () => {
  it.each(['before_item_moved', 'item_moved'] as const)('for %s, an edit is a batch of its own', async (event) => {
    const world = await create();
    const listener = gate();
    world.listeners[event] = listener.wait;
    const move = world.changes.apply(moving(1));
    await listener.reached;
    expect((await edit(world, 2, { title: 'Mine' })).batch?.id).toBe(2);
    listener.open();
    expect((await move).batch).toMatchObject({ id: 1, total: 1, state: 'done' });
  });

  it('inside a plan, it may use a growing batch, even the one that called it', async () => {
    const world = await create();
    const job = world.changes.begin('Job');
    world.listeners.before_item_moved = async ({ item }) => {
      const own = world.changes.begin('Own');
      await own.apply(note(`own ${item.id}`));
      await own.end();
      await job.apply(note(`job ${item.id}`));
    };
    expect((await job.apply(moving(1))).problems).toEqual([]);
    expect(await job.end()).toMatchObject({ total: 2, applied: 2, state: 'done' });
    await world.changes.undo(1);
    expect(await world.paths()).toEqual(['1.mp3', '2.mp3', '3.mp3', 'own 1']);
  });

  it("a plugin's answers join their own batches, whatever else is being heard", async () => {
    const world = await create();
    const gates = [gate(), gate(), gate()];
    world.listeners.before_item_moved = ({ item }) => (item.id === 3 ? gates[2]!.wait() : undefined);
    world.listeners.item_moved = async ({ item }) => {
      await gates[item.id - 1]!.wait();
      await world.changes.forPlugins.apply(note(`note ${item.id}`, item.id));
    };
    const moves = [];
    for (const [n, { reached }] of gates.entries()) {
      moves.push(world.changes.apply(moving(n + 1)));
      await reached;
    }
    for (const [n, { open }] of gates.entries()) {
      open();
      expect((await moves[n]!).batch).toMatchObject({ id: n + 1, total: 2 });
    }
  });
});

describe('after_batch', () => {
  it('comes once for a run or a growing batch, with all that it touched', async () => {
    const world = await create();
    const heard: BatchEvent[] = [];
    world.listeners.item_moved = async ({ item }) => void (await world.changes.forPlugins.apply(note(`n${item.id}`)));
    world.listeners.after_batch = async (event) => {
      heard.push(event);
      if (heard.length === 1) await world.changes.forPlugins.apply(note('last'));
    };
    const job = world.changes.begin('Job');
    for (const id of [1, 2]) await job.apply(moving(id));
    await world.changes.apply(note('joined'), { batch: 1 });
    expect(heard).toEqual([]);
    expect(await job.end()).toMatchObject({ total: 6 });
    await world.changes.undo();
    expect(heard).toMatchObject([
      { run: 'apply', items: [1, 2], paths: ['1.mp3', 'moved 1.mp3', 'n1', '2.mp3', 'moved 2.mp3', 'n2', 'joined'] },
      { run: 'undo', batch: { state: 'undone' } },
    ]);
  });
});
