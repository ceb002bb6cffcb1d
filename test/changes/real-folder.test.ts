import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import type { Step } from '../../src/changes/types.js';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { World, mp3, treeOf } from './world.js';

async function onDisk() {
  const root = fs.mkdtempSync(join(tmpdir(), 'chard-changes-'));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const [music, outside] = [join(root, 'music'), join(root, 'outside')];
  fs.mkdirSync(outside);
  fs.writeFileSync(join(outside, 'a.mp3'), mp3('outside'));
  const world = await World.create({
    disk: createNodeFileSystem(music),
    config: `directory: ${music}\npaths:\n  default: $album/$title`,
    tracks: [{ path: 'old/1.mp3', album: 'P', title: 'One' }],
  });
  return { world, music, outside, everything: () => treeOf(createNodeFileSystem(root)) };
}

it.each(['copy', 'move', 'link', 'hardlink'] as const)(
  'a %s from outside, with new tags, is undone and redone',
  async (mode) => {
    const { world, outside, everything } = await onDisk();
    const before = await everything();
    const row = world.library.adding('item', { path: 'new/a.mp3' });
    const steps: Step[] = [
      { kind: 'transfer', mode, from: join(outside, 'a.mp3'), to: 'new/a.mp3', item: row.id, rows: [row] },
      { kind: 'tags', path: 'new/a.mp3', item: row.id, tags: { title: 'New' } },
    ];
    expect((await world.changes.apply({ label: 'Import', steps, notes: [] })).problems).toEqual([]);
    const after = await everything();
    expect(after['music/new/a.mp3']).toContain('New');
    expect((await world.changes.undo()).problems).toEqual([]);
    expect(await everything()).toEqual(before);
    await world.changes.redo();
    expect(await everything()).toEqual(after);
  },
);

it('moves an album to a folder outside, and back', async () => {
  const { world, outside, everything } = await onDisk();
  await world.overwrite('old/rip.log', 'log');
  const before = await everything();
  await world.changes.apply(await world.changes.planMoves('', { directory: join(outside, 'deep') }));
  expect(world.trackPaths()).toEqual([join(outside, 'deep/P/One.mp3')]);
  expect(fs.readdirSync(join(outside, 'deep/P')).sort()).toEqual(['One.mp3', 'rip.log']);
  await world.changes.undo();
  expect(await everything()).toEqual(before);
});

it('follows no link to a folder, from an album or from the trash', async () => {
  const { world, music, outside } = await onDisk();
  fs.renameSync(join(outside, 'a.mp3'), join(outside, 'scan.png'));
  fs.mkdirSync(join(music, '.chard-trash'));
  for (const link of ['old/scans', '.chard-trash/link']) fs.symlinkSync(outside, join(music, link));
  await world.changes.apply(await world.changes.planMoves());
  await world.changes.emptyTrash();
  expect([world.trackPaths(), fs.readdirSync(outside)]).toEqual([['P/One.mp3'], ['scan.png']]);
});
