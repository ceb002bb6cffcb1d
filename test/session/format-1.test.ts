// The fixture is what a release stored: a scan, a written edit, a compaction, then a move that is still in the log.
// It must never be made again or edited. Every later release has to open it as it is.
import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { openFileStore } from '../../src/hosts/node/store.js';
import type { Store } from '../../src/platform/store.js';
import { createMemoryStore } from '../../src/library/memory-store.js';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { readBackup } from '../../src/operations/transfer/backup.js';
import { World, mp3 } from '../changes/world.js';
import { testSession } from '../support/session.js';

const stores: Record<string, (root: string) => Promise<Store>> = {
  async "the chard command's files"(root) {
    const store = await openFileStore(
      join(root, 'library.db'),
      { seconds: 1, signal: new AbortController().signal },
      () => {},
    );
    onTestFinished(() => store.close());
    return store;
  },
  async "the app's backup"(root) {
    const store = createMemoryStore();
    await store.commit((await readBackup(readFileSync(join(root, 'backup.zip')))).entries);
    return store;
  },
};

it.each(Object.keys(stores))('opens format 1 from %s, with its settings, plugin and history', async (kind) => {
  const root = mkdtempSync(join(tmpdir(), 'chard-format-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  cpSync(new URL('../fixtures/format-1', import.meta.url), root, { recursive: true });
  const music = join(root, 'music');
  const { times, originals } = JSON.parse(readFileSync(join(root, 'files.json'), 'utf8'));
  // git keeps no times. A little more keeps rounding from giving the one before.
  for (const [path, time] of Object.entries<number>(times)) utimesSync(join(music, path), 0, (time + 0.4) / 1000);

  const store = await stores[kind]!(root);
  const config = new TextDecoder().decode(await store.get('config.yaml'));
  const session = await testSession({ config, host: { store, files: createNodeFileSystem(music) } });
  const { library, changes } = session;
  expect(session.warnings).toEqual([]);
  expect(library.items('rating:4..').map((item) => item.format('$id $title $genre $decade $path'))).toEqual([
    '2 Evening Rock; Pop 1990s /Music/Ember Low/Tides/02 Evening.mp3',
  ]);
  expect(await scanFolder(session)).toMatchObject({ added: 0, changed: 0, moved: 0, removed: 0 });

  expect(changes.history().map(({ state }) => state)).toEqual(['done', 'done']);
  expect([...(await changes.undo()).problems, ...(await changes.undo()).problems]).toEqual([]);
  const digest = (path: string) =>
    createHash('sha256')
      .update(readFileSync(join(music, path)))
      .digest('hex');
  expect(Object.fromEntries(library.items().map(({ path }) => [path, digest(path)]))).toEqual(originals);
  expect(library.item(2)!.format('$title %ifdef{rating}')).toBe('Dusk ');
});

it('settles, shows and takes back a swap that format 1 left interrupted', async () => {
  const world = await World.create({ tracks: [{ path: 'a.mp3' }, { path: 'b.mp3' }] });
  const before = await world.tree();
  await world.files.move('a.mp3', 'chard-1-0-1.mp3');
  const move = (item: number, from: string, to: string) => ({ kind: 'move', state: 'todo', item, from, to, knot: 'k' });
  const waves = [
    [
      { ...move(1, 'a.mp3', 'chard-1-0-1.mp3'), parks: true, pending: 'done' },
      { kind: 'prune', state: 'todo', path: 'gone', pending: 'done', deedless: true, idle: true },
    ],
    [{ ...move(2, 'b.mp3', 'a.mp3'), problem: 'It was {busy}.' }],
    [{ ...move(1, 'chard-1-0-1.mp3', 'b.mp3'), origin: 'a.mp3' }],
  ];
  const counts = { total: 4, applied: 0, failed: 0, waves: 3, steps: 4, bytes: 0, appliedTurn: 1, turn: 1 };
  const batch = { id: 1, label: 'Move 2 tracks', time: 1, lastRun: 'apply', open: true, doubt: 0, sources: [] };
  world.library.records('batches').set('00000001', { ...batch, ...counts });
  waves.forEach((wave, n) => world.library.records('waves').set(`00000001/0000000${n}`, wave));

  expect(await world.changes.recover()).toMatchObject([{ applied: 2, title: { message: 'Move 2 tracks' } }]);
  expect(world.trackPaths()).toEqual(['chard-1-0-1.mp3', 'b.mp3']);
  expect(world.changes.entries(1, { problemsOnly: true })).toMatchObject([
    { problem: 'It was {busy}.', reason: { message: 'It was {busy}.' } },
  ]);
  // The swap cannot be finished, so as one atomic group it is taken back.
  await world.files.remove('b.mp3');
  await world.changes.finish(1);
  await world.overwrite('b.mp3', mp3('b.mp3'));
  expect([await world.tree(), world.trackPaths()]).toEqual([before, ['a.mp3', 'b.mp3']]);
});
