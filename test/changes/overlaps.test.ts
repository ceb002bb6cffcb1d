import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Step } from '../../src/changes/types.js';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { planCheckedEdit } from '../../src/operations/edit/plan-edit.js';
import { readCover } from '../../src/tags/index.js';
import { coverImage } from '../support/audio.js';
import { World, edit, gate, planOf, rowsOf, tagsOf, text, type WorldOptions } from './world.js';

const create = (count: number, options?: WorldOptions) =>
  World.create({
    tracks: Array.from({ length: count }, (_, n) => ({ path: `old/${n + 1}.mp3`, album: 'P', title: `T${n + 1}` })),
    ...options,
  });

describe('a file that a long batch wrote after a newer batch did', () => {
  const LAST = 'old/40.mp3';

  /** Batch 1 gives each track a comment and a cover. Batches 2 and 3 get to the last track first. */
  async function overlapped(options?: WorldOptions) {
    const world = await create(40, options);
    const { changes, library } = world;
    const start = [await world.tree(), rowsOf(library)];
    const plan = await changes.planEdit(
      library.items('id+').map(({ id }) => library.editing('item', id, { comments: 'Job' })),
      { write: true },
    );
    const steps = plan.steps.map((step) => (step.kind === 'tags' ? { ...step, cover: coverImage(1, 8) } : step));
    const pause = gate();
    const running = changes.apply({ ...plan, steps }, { checkpoint: pause.wait });
    await pause.reached;
    await edit(world, 40, { title: 'Mine' }, { write: true });
    await edit(world, 40, { year: 1999 }, { write: true });
    pause.open();
    expect((await running).problems).toEqual([]);
    return { world, start };
  }

  function realDisk() {
    const folder = mkdtempSync(join(tmpdir(), 'chard-overlaps-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return createNodeFileSystem(folder);
  }

  it.each([
    ['in memory', () => undefined],
    ['on disk', realDisk],
  ])('is undone newest first, to its very bytes, and redone, %s', async (_, disk) => {
    const { world, start } = await overlapped({ disk: disk() });
    const end = await world.tree();
    const undo = async () => expect((await world.changes.undo()).problems).toEqual([]);
    for (let round = 0; round < 2; round++) {
      await undo();
      const tags = await tagsOf(world, LAST);
      expect([tags.title, tags.year, tags.comments]).toEqual(['Mine', undefined, 'Job']);
      await undo();
      expect(await tagsOf(world, LAST)).not.toHaveProperty('title');
      expect((await readCover(await world.files.open(LAST)))?.data).toEqual(coverImage(1, 8));
      await world.open();
      await undo();
      expect([await world.tree(), rowsOf(world.library)]).toEqual(start);
      for (let n = 0; n < 3; n++) expect((await world.changes.redo()).problems).toEqual([]);
      expect(await world.tree()).toEqual(end);
    }
  });

  it.each(['before', 'after'])('is undone after a crash just %s the write of its undo', async (when) => {
    const { world, start } = await overlapped();
    const { files } = world;
    const crash = gate();
    await world.open({
      ...files,
      async write(...args) {
        if (when === 'after') await files.write(...args);
        return crash.wait().then(() => expect.unreachable());
      },
    });
    void world.changes.undo();
    await crash.reached;
    await world.open();
    await world.changes.recover();
    for (let n = 0; n < 3; n++) expect((await world.changes.undo()).problems).toEqual([]);
    expect([await world.tree(), rowsOf(world.library)]).toEqual(start);
  });

  it('is left alone once another program has changed it', async () => {
    const { world } = await overlapped();
    await world.overwrite(LAST, 'theirs');
    expect((await world.changes.undo()).problems[0]?.code).toBe('changed-since');
    expect((await world.tree())[LAST]).toBe('theirs');
  });
});

describe('albums', () => {
  const albumsOf = ({ library }: World) =>
    library.albums('id+').map((album) => `${album.format('$album')}: ${album.items().map(({ id }) => id)}`);
  const retagging = ({ library, files }: World, id: number, album: string) =>
    planCheckedEdit({ library, host: { files } }, [library.editing('item', id, { album })]);

  it.each([false, true])('go when two removals each take half, and come back (trash: %s)', async (trash) => {
    const world = await create(2);
    const { changes, library } = world;
    library.apply([library.editing('album', 1, { rating: '5' })!]);
    const start = rowsOf(library);
    const plans = await Promise.all([1, 2].map((id) => changes.planRemoval([id], { trash })));
    for (const plan of plans) await changes.apply(plan);
    expect(albumsOf(world)).toEqual([]);
    await world.open();
    for (let n = 0; n < 2; n++) expect((await world.changes.undo()).problems).toEqual([]);
    expect(rowsOf(world.library)).toEqual(start);
  });

  it('come back for a track that an older undo returns to them', async () => {
    const world = await create(2);
    const { changes, library } = world;
    const start = rowsOf(library);
    await changes.apply(await retagging(world, 1, 'Q'));
    await changes.apply(await changes.planRemoval([2]));
    expect((await changes.undo(1)).problems).toEqual([]);
    expect(albumsOf(world)).toEqual(['P: 1']);
    await changes.undo(2);
    expect(rowsOf(library)).toEqual(start);
  });

  it('are not left empty by a cancel, and are there when the batch is finished', async () => {
    const world = await create(2);
    const [album, ...rest] = (await retagging(world, 1, 'Q')).steps;
    const writes = Array.from({ length: 65 }, (_, n): Step => ({ kind: 'write', path: `f/${n}`, data: text('') }));
    const stop = new AbortController();
    const watch = { signal: stop.signal, checkpoint: async () => stop.abort() };
    expect((await world.changes.apply(planOf(album!, ...writes, ...rest), watch)).cancelled).toBe(true);
    expect(albumsOf(world)).toEqual(['P: 1,2']);
    expect((await world.changes.finish(1)).problems).toEqual([]);
    expect(albumsOf(world)).toEqual(['P: 2', 'Q: 1']);
  });
});

it('refuses an edit that took a file for gone while it was being moved', async () => {
  const world = await create(1);
  const { files } = world;
  const moved = gate();
  await world.open({ ...files, move: (from, to) => files.move(from, to).then(moved.wait) });
  const { changes, library } = world;
  const moving = changes.apply(planOf({ kind: 'move', item: 1, from: 'old/1.mp3', to: 'new/1.mp3' }));
  await moved.reached;
  const plan = await changes.planEdit([library.editing('item', 1, { title: 'Mine' })], { write: true });
  moved.open();
  await moving;
  await expect(changes.apply(plan)).rejects.toThrow('"old/1.mp3" has moved.');
  await edit(world, 1, { title: 'Mine' }, { write: true });
  expect((await tagsOf(world, 'new/1.mp3')).title).toBe('Mine');
});

it('does not undo the removal of a track that another batch deleted first', async () => {
  const world = await create(2);
  const { changes, library } = world;
  const writes = Array.from({ length: 65 }, (_, n): Step => ({ kind: 'write', path: `f/${n}`, data: text('') }));
  const pause = gate();
  const removal: Step = { kind: 'trash', path: 'old/1.mp3', rows: library.removing('item', 1) };
  const running = changes.apply(planOf(...writes, removal), { checkpoint: pause.wait });
  await pause.reached;
  await changes.apply(await changes.planRemoval([1], { trash: true }));
  pause.open();
  await running;
  await changes.undo(1);
  expect(world.trackPaths()).toEqual(['old/2.mp3']);
  await changes.undo(2);
  expect(world.trackPaths()).toEqual(['old/1.mp3', 'old/2.mp3']);
});

it('marks a growing batch that a crash cut short, and no other', async () => {
  const world = await create(1);
  const piece = (path: string) => planOf({ kind: 'write', path, data: text(path) });
  const [ended, cut] = [world.changes.begin('Ended'), world.changes.begin('Cut')];
  await ended.apply(piece('a'));
  await cut.apply(piece('b'));
  await ended.end();
  expect(world.changes.history().map(({ cutShort }) => cutShort)).toEqual([undefined, undefined]);
  await world.open();
  expect(world.changes.history().map(({ cutShort }) => cutShort)).toEqual([true, undefined]);
});
