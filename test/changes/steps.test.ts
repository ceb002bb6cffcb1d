import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HISTORY_LIMITS, JOURNAL_RECORDS } from '../../src/changes/journal.js';
import type { Producer, RecordEdit } from '../../src/changes/types.js';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { World, edit, gate, planOf, text } from './world.js';

const create = (files = {}) => World.create({ tracks: [{ path: '1.mp3', title: 'One' }], files });
const producing = (path: string, produce: Producer, replace = false) =>
  planOf({ kind: 'produce', path, produce, replace });
const saying =
  (content: string): Producer =>
  () =>
    new Blob([content]).stream();
const stalling = (stall: () => Promise<void>): Producer =>
  async function* () {
    yield text('half');
    await stall();
    yield text(' and half');
  };

function temporaryFolder(): string {
  const root = mkdtempSync(join(tmpdir(), 'chard-steps-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  return root;
}

describe('a produced file', () => {
  it('is in the history by name, size and digest, and goes to the trash and back', async () => {
    const world = await create({ 'a.txt': 'old' });
    await world.changes.apply(producing('a.txt', saying('brand new'), true));
    const sha256 = createHash('sha256').update('brand new').digest('hex');
    expect(world.changes.entries(1)).toMatchObject([{ action: 'produce', path: 'a.txt', size: 9, sha256 }]);
    expect(await world.store.keys('undo/')).toEqual([]);
    expect(await world.tree()).toMatchObject({ 'a.txt': 'brand new', '.chard-trash/1/a.txt': 'old' });
    for (const [run, content] of [
      ['undo', 'old'],
      ['redo', 'brand new'],
      ['undo', 'old'],
    ] as const) {
      await world.open();
      expect([(await world.changes[run]()).problems, (await world.tree())['a.txt']]).toEqual([[], content]);
    }
    await world.changes.emptyTrash();
    expect((await world.changes.redo()).problems).toMatchObject([{ code: 'not-in-trash' }]);
    expect((await world.tree())['a.txt']).toBe('old');
  });

  it('stays when it has changed since, or when the file that it replaced is gone', async () => {
    const world = await create({ 'b.txt': 'old' });
    await world.changes.apply(producing('a.txt', saying('one')));
    await world.overwrite('a.txt', 'two');
    expect((await world.changes.undo()).problems).toMatchObject([{ code: 'changed-since' }]);
    await world.changes.apply(producing('b.txt', saying('new'), true));
    await world.changes.emptyTrash();
    expect((await world.changes.undo()).problems).toMatchObject([{ code: 'not-in-trash' }]);
    expect(await world.tree()).toMatchObject({ 'a.txt': 'two', 'b.txt': 'new' });
  });

  it.each([{}, { 'a.txt': 'old' }])('holds up no edit, and never replaces a file written meanwhile', async (files) => {
    const world = await create(files);
    const slow = gate();
    const applying = world.changes.apply(producing('a.txt', stalling(slow.wait), true));
    await slow.reached;
    expect((await edit(world, 1, { title: 'Mine' })).done).toBe(1);
    await world.overwrite('a.txt', 'mine');
    slow.open();
    expect((await applying).problems).toHaveLength(1);
    expect([await world.paths(), (await world.tree())['a.txt']]).toEqual([['1.mp3', 'a.txt'], 'mine']);
  });

  it('leaves nothing when its producer fails or is cancelled, and can be tried again', async () => {
    const world = await create();
    const before = await world.tree();
    const stop = new AbortController();
    const stalls = [
      () => Promise.reject(new TypeError('No codec.')),
      () => (stop.abort(), new Promise<void>(() => {})),
      async () => {},
    ];
    const { problems } = await world.changes.apply(
      producing(
        'out/a.txt',
        stalling(() => stalls.shift()!()),
      ),
    );
    expect(problems).toMatchObject([{ message: '"out/a.txt" could not be made: No codec.' }]);
    expect(await world.changes.finish(1, { signal: stop.signal })).toMatchObject({ cancelled: true, problems: [] });
    expect(await world.tree()).toEqual(before);
    await world.changes.finish(1);
    expect((await world.tree())['out/a.txt']).toBe('half and half');
  });

  it('is refused for a taken name, no producer, or what is not bytes', async () => {
    const { changes } = await create();
    await expect(changes.apply(producing('1.mp3', saying('x')))).rejects.toMatchObject({ code: 'stale-plan' });
    await expect(changes.apply(producing('a', 'x' as never))).rejects.toMatchObject({ code: 'no-producer' });
    for (const wrong of [() => 5, () => ReadableStream.from(['text'])]) {
      expect((await changes.apply(producing('a', wrong as never))).problems[0]?.message).toContain('Uint8Array');
    }
  });

  it('leaves no half file after a crash, when finishing says that its producer is gone', async () => {
    const [music, outside] = [temporaryFolder(), temporaryFolder()];
    const world = await World.create({ disk: createNodeFileSystem(music) });
    const slow = gate();
    const stop = new AbortController();
    const path = join(outside, 'new/a.txt');
    const crashed = world.changes.apply(producing(path, stalling(slow.wait)), { signal: stop.signal });
    await slow.reached;
    expect([existsSync(path), readdirSync(join(outside, 'new')).length]).toEqual([false, 1]);
    await world.open();
    expect([(await world.changes.recover()).length, readdirSync(outside)]).toEqual([1, []]);
    expect((await world.changes.finish(1)).problems).toMatchObject([{ code: 'producer-gone', path }]);
    stop.abort();
    await crashed;
  });

  it('is written as it comes, outside the music folder too', async () => {
    const [music, outside] = [temporaryFolder(), temporaryFolder()];
    const world = await World.create({ disk: createNodeFileSystem(music) });
    const written: number[] = [];
    const path = join(outside, 'a.bin');
    await world.changes.apply(
      producing(path, async function* () {
        for (let n = 0; n < 3; n++) {
          yield new Uint8Array(1000);
          written.push(statSync(join(outside, readdirSync(outside)[0]!)).size);
        }
      }),
    );
    expect(written).toEqual([1000, 2000, 3000]);
    await world.changes.undo();
    expect(readdirSync(outside)).toEqual([]);
    await world.changes.redo();
    expect([readFileSync(path).length, readdirSync(music)]).toEqual([3000, []]);
  });

  it('stands in for writes that would push earlier batches out of the history', async () => {
    const world = await create();
    await edit(world, 1, { title: 'Earlier' });
    const data = new Uint8Array(HISTORY_LIMITS.bytes / 4 + 1);
    await world.changes.apply(planOf({ kind: 'write', path: 'big', data }));
    await world.changes.apply(planOf({ kind: 'write', path: 'big', data: text('small'), replace: true }));
    expect([world.changes.history().length, await world.store.keys('undo/')]).toEqual([3, []]);
    await world.changes.undo();
    expect((await world.files.stat('big'))?.size).toBe(data.length);
  });
});

describe('a change to records', () => {
  const changing = (...records: Partial<RecordEdit>[]) =>
    planOf({ kind: 'records', records: records.map((one) => ({ name: 'lists', key: 'a', ...one })) });

  it('is stored, listed, undone and redone, in a folder that is read-only too', async () => {
    const world = await create();
    await world.open({ ...world.files, writable: false });
    world.library.records('lists').set('a', { x: 1, y: 2 });
    const plan = changing({ before: { y: 2, x: 1 } }, { key: 'b', after: null });
    await world.changes.apply(plan);
    expect(world.changes.entries(1)).toMatchObject([{ action: 'records', records: [{ key: 'a' }, { key: 'b' }] }]);
    for (const [run, entries] of [
      ['undo', [['a', { x: 1, y: 2 }]]],
      ['redo', [['b', null]]],
    ] as const) {
      await world.open();
      await world.changes[run]();
      expect(world.library.records('lists').entries()).toEqual(entries);
    }
  });

  it('is stale, and is not undone, once a record has changed', async () => {
    const { changes, library } = await create();
    const plan = changing({ after: 1 }, { key: 'b', after: 1 });
    await changes.apply(plan);
    await expect(changes.apply(plan)).rejects.toMatchObject({ code: 'stale-plan' });
    library.records('lists').set('a', 2);
    expect((await changes.undo()).problems).toMatchObject([{ code: 'record-changed' }]);
    expect(library.records('lists').entries()).toEqual([
      ['a', 2],
      ['b', 1],
    ]);
  });

  it("can touch none of the journal's, and stores only JSON", async () => {
    const { changes } = await create();
    for (const name of JOURNAL_RECORDS) {
      for (const { apply } of [changes, changes.begin('Job')]) {
        await expect(apply(changing({ name, after: 1 }))).rejects.toMatchObject({ code: 'journal-records' });
      }
    }
    await expect(changes.apply(changing({ after: 1n }))).rejects.toMatchObject({ code: 'record-not-json' });
    expect(changes.history()).toEqual([]);
  });
});
