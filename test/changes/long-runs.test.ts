import { describe, expect, it } from 'vitest';
import { HISTORY_LIMITS } from '../../src/changes/journal.js';
import type { Outcome, Plan, Step } from '../../src/changes/types.js';
import type { Watch } from '../../src/util/progress.js';
import { World, edit, gate, identityOf, mp3, planOf, rowsOf, tagsOf, text } from './world.js';

/** More than one wave of tag writes, and of moves. */
const [TAGGED, MOVED] = [40, 530];

const create = (count: number) =>
  World.create({
    tracks: Array.from({ length: count }, (_, n) => ({ path: `old/${n + 1}.mp3`, album: 'P', title: `T${n + 1}` })),
    config: 'paths:\n  default: $album/$title',
  });

const retagging = ({ changes, library }: World) =>
  changes.planEdit(
    library.items('id+').map(({ id }) => library.editing('item', id, { title: 'Job', composer: 'Job' })),
    { write: true },
  );

/** Starts a run, does `between` while it is paused at its first checkpoint, and lets it end. */
async function pausing(run: (watch: Watch) => Promise<Outcome>, between: () => Promise<unknown>) {
  const pause = gate();
  const running = run({ checkpoint: pause.wait });
  await Promise.race([pause.reached, running.then(() => expect.unreachable('It never gave way.'))]);
  await between().finally(pause.open);
  return running;
}
const applyPausing = (world: World, plan: Plan, between: () => Promise<unknown>) =>
  pausing((watch) => world.changes.apply(plan, watch), between);
const codesOf = ({ problems }: Outcome) => problems.map(({ code }) => code);

/** Steps that fill a wave, so that the run gives way before those that follow. */
const filler = (): Step[] => Array.from({ length: 64 }, (_, n) => ({ kind: 'write', path: `f/${n}`, data: text('') }));

describe('exclusive work', () => {
  it('is told whether anything ran while it gave way, and blocks no edit while paused', async () => {
    const world = await create(1);
    const pause = gate();
    const scan = world.changes.exclusive(async ({ giveWay }) => [
      await giveWay(),
      await giveWay({ checkpoint: async () => {} }),
      await giveWay({ checkpoint: pause.wait }),
    ]);
    await pause.reached;
    expect((await edit(world, 1, { title: 'New' })).done).toBe(1);
    pause.open();
    expect(await scan).toEqual([false, false, true]);
  });
});

describe('a long run', () => {
  it('lets a waiting edit in, with no checkpoint', async () => {
    const world = await create(TAGGED);
    const [long, short] = [await retagging(world), planOf({ kind: 'write', path: 'a.txt', data: text('a') })];
    const ended: string[] = [];
    await Promise.all(
      Object.entries({ long, short }).map(([name, plan]) => world.changes.apply(plan).then(() => ended.push(name))),
    );
    expect(ended).toEqual(['short', 'long']);
  });

  it('shows as running, and is not undone, finished or forgotten meanwhile', async () => {
    const world = await create(TAGGED);
    const before = await world.tree();
    await applyPausing(world, await retagging(world), async () => {
      expect(world.changes.history()).toMatchObject([{ running: true, state: 'partial' }]);
      expect(await world.changes.recover()).toEqual([]);
      for (const attempt of [world.changes.undo(), world.changes.undo(1), world.changes.finish(1)]) {
        await expect(attempt).rejects.toMatchObject({ code: 'batch-running' });
      }
      for (let n = 0; n < HISTORY_LIMITS.batches; n++) await edit(world, 1, { plays: n });
      expect(world.changes.history().at(-1)?.id).toBe(1);
    });
    expect(world.changes.history().at(-1)).toMatchObject({ id: 1, running: false, state: 'done' });
    expect((await world.changes.undo(1)).problems).toEqual([]);
    expect(await world.tree()).toEqual(before);
  });

  it('writes the newer value of a field that was edited meanwhile', async () => {
    const world = await create(TAGGED);
    const outcome = await applyPausing(world, await retagging(world), () =>
      edit(world, TAGGED, { title: 'Mine' }, { write: true }),
    );
    expect(outcome.problems).toEqual([]);
    expect(await tagsOf(world, `old/${TAGGED}.mp3`)).toMatchObject({ title: 'Mine', composers: ['Job'] });
  });

  it('keeps that value too when it is finished after a restart', async () => {
    const world = await create(TAGGED);
    const pause = gate();
    void world.changes.apply(await retagging(world), { checkpoint: pause.wait });
    await pause.reached;
    await edit(world, TAGGED, { title: 'Mine' }, { write: true });
    await world.open();
    expect(await world.changes.recover()).toMatchObject([{ id: 1 }]);
    expect((await world.changes.finish(1)).batch?.state).toBe('done');
    expect(await tagsOf(world, `old/${TAGGED}.mp3`)).toMatchObject({ title: 'Mine' });
  });

  it('tags a moved track where it now is, and leaves a removed track and a file changed outside', async () => {
    const world = await create(TAGGED);
    const outcome = await applyPausing(world, await retagging(world), async () => {
      await world.changes.apply(planOf({ kind: 'move', item: 38, from: 'old/38.mp3', to: 'moved.mp3' }));
      await world.changes.apply(await world.changes.planRemoval([39]));
      await world.overwrite('old/40.mp3', mp3('outside'));
    });
    expect(outcome.problems.map(({ path }) => path).sort()).toEqual(['old/39.mp3', 'old/40.mp3']);
    const titles = ['moved.mp3', 'old/39.mp3', 'old/40.mp3'].map(async (path) => (await tagsOf(world, path)).title);
    expect(await Promise.all(titles)).toEqual(['Job', undefined, undefined]);
  });

  it('leaves fields, rows and files that others changed, and so do its undo and redo', async () => {
    const world = await create(3);
    const { library, changes } = world;
    const rows = [library.editing('item', 1, { title: 'Job', mood: 'calm' })!, ...library.removing('item', 2)];
    const plan = planOf(
      ...filler(),
      { kind: 'rows', rows: rows.slice(0, 1) },
      { kind: 'rows', rows: rows.slice(1) },
      { kind: 'write', path: 'list.m3u', data: text('job'), replace: true },
      { kind: 'write', path: 'old/job.jpg', data: text('job'), artOf: 1 },
    );
    const outcome = await applyPausing(world, plan, async () => {
      await edit(world, 1, { title: 'Mine' });
      await edit(world, 2, { rating: 5 });
      await changes.apply(planOf({ kind: 'write', path: 'list.m3u', data: text('mine') }));
      await changes.apply(planOf({ kind: 'write', path: 'old/mine.jpg', data: text('mine'), artOf: 1 }));
    });
    expect(codesOf(outcome).sort()).toEqual(['changed-since', 'edited-meanwhile', 'edited-meanwhile', 'edited-since']);
    const look = async () => [
      library.item(1)!.format('$title %ifdef{mood}'),
      library.count('item'),
      library.album(1)!.stored('artpath'),
      (await world.tree())['list.m3u'],
    ];
    expect(await look()).toEqual(['Mine calm', 3, 'old/mine.jpg', 'mine']);
    expect((await changes.undo(1)).problems).toEqual([]);
    expect(await look()).toEqual(['Mine ', 3, 'old/mine.jpg', 'mine']);
    expect((await changes.redo(1)).problems).toEqual([]);
    expect(await look()).toEqual(['Mine calm', 3, 'old/mine.jpg', 'mine']);
  });

  it('adds no second track for a file that a scan has taken in', async () => {
    const world = await create(1);
    const { library, changes } = world;
    for (const path of ['a.mp3', 'b.mp3']) await world.overwrite(path, mp3(path));
    const [inPlace, moved] = ['a.mp3', 'c.mp3'].map((path) => library.adding('item', { path }));
    const steps: Step[] = [
      { kind: 'rows', rows: [inPlace!] },
      { kind: 'move', from: 'b.mp3', to: 'c.mp3', item: moved!.id, rows: [moved!] },
    ];
    const scan = async () => library.apply(['a.mp3', 'b.mp3'].map((path) => library.adding('item', { path })));
    const outcome = await applyPausing(world, planOf(...filler(), ...steps), () => changes.exclusive(scan));
    expect(codesOf(outcome)).toEqual(['already-in-library', 'changed-since']);
    expect((await changes.check(planOf(...steps))).map(({ code }) => code)).toEqual(['added-since', 'added-since']);
    expect(codesOf(await changes.begin('Import').apply(planOf(...steps)))).toEqual(codesOf(outcome));
    expect(world.trackPaths()).toEqual(['old/1.mp3', 'a.mp3', 'b.mp3']);
  });

  it('gives way in a move, its undo and its redo, but never while a file is parked', async () => {
    const world = await create(MOVED);
    const swap = (from: number, to: number) => ({ from: `old/${from}.mp3`, to: `old/${to}.mp3` });
    const steps = world.trackPaths().map((from, n): Step => {
      const ends = n < 2 ? swap(n + 1, 2 - n) : { from, to: `new/${n}.mp3` };
      return { kind: 'move', item: n + 1, ...ends };
    });
    const [tree, rows] = [await world.tree(), rowsOf(world.library)];
    let looks = 0;
    const checkpoint = () =>
      world.changes.exclusive(async () => {
        looks++;
        const now = await world.tree();
        expect(Object.keys(now).filter((path) => path.includes('chard-'))).toEqual([]);
        for (const { id, path } of world.library.items()) expect(identityOf(now[path])).toBe(`old/${id}.mp3`);
      });
    const plan = planOf(...filler(), ...steps);
    const { apply, undo, redo } = world.changes;
    for (const run of [
      () => apply(plan, { checkpoint }),
      () => undo(1, { checkpoint }),
      () => redo(1, { checkpoint }),
    ]) {
      looks = 0;
      expect((await run()).problems).toEqual([]);
      expect(looks).toBeGreaterThan(0);
    }
    await undo();
    expect([await world.tree(), rowsOf(world.library)]).toEqual([tree, rows]);
  });

  it('makes a folder again that was removed while it was paused', async () => {
    const world = await create(1);
    const plan = planOf(...filler(), { kind: 'write', path: 'old/late.txt', data: text('late') });
    await applyPausing(world, planOf({ kind: 'write', path: 'old/x', data: text('') }, ...plan.steps), async () => {
      await world.files.remove('old/x');
      await world.changes.apply(await world.changes.planMoves());
    });
    await world.changes.undo(1);
    expect(await world.tree()).not.toHaveProperty('old');
  });
});
