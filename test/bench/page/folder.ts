import { defaultConfig } from '../../../src/config/config.js';
import { mapAhead } from '../../../src/util/map-ahead.js';
import { basename, dirname, join } from '../../../src/util/path.js';
import { READS_AHEAD } from '../../../src/operations/refresh/read-tracks.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { createMemoryHost } from '../../../src/hosts/memory/host.js';
import { openSession } from '../../../src/session/session.js';
import type { Host } from '../../../src/platform/host.js';
import type { FolderFigures } from '../figures.js';
import { expectEqual, timed } from '../stopwatch.js';

type Listed = [path: string, file: FileSystemFileHandle];
type Movable = FileSystemFileHandle & { move(folder: FileSystemDirectoryHandle, name: string): Promise<void> };

async function* filesIn(folder: FileSystemDirectoryHandle, path = ''): AsyncGenerator<Listed> {
  for await (const [name, entry] of folder.entries()) {
    if (entry.kind === 'directory') yield* filesIn(entry, join(path, name));
    else yield [join(path, name), entry];
  }
}

/** With as many files in hand at once as a scan has. */
async function bareLoop(root: FileSystemDirectoryHandle, bytes: number): Promise<Listed[]> {
  const read = async (listed: Listed) => {
    const file = await listed[1].getFile();
    if (bytes > 0) await file.slice(0, bytes).arrayBuffer();
    return listed;
  };
  const files: Listed[] = [];
  for await (const listed of mapAhead(filesIn(root), READS_AHEAD, read)) files.push(listed);
  return files;
}

/** One at a time, making each folder once. */
async function bareMoves(root: FileSystemDirectoryHandle, files: Listed[], targets: Map<string, string>) {
  const folders = new Map([['', root]]);
  const folderAt = async (path: string): Promise<FileSystemDirectoryHandle> => {
    if (!folders.has(path)) {
      const parent = await folderAt(dirname(path));
      folders.set(path, await parent.getDirectoryHandle(basename(path), { create: true }));
    }
    return folders.get(path)!;
  };
  for (const [path, file] of files) {
    const target = targets.get(path)!;
    await (file as Movable).move(await folderAt(dirname(target)), basename(target));
  }
}

/** Leaves the folder as it was: the bare loop takes each file back. */
export async function measureFolder(root: FileSystemDirectoryHandle, host: Partial<Host>): Promise<FolderFigures> {
  const session = await openSession(createMemoryHost(host), defaultConfig());
  const { library, changes } = session;
  const paths = () => library.column('item', 'path', library.ids('item', 'id+'), { stored: true }).map(String);

  const { length: count } = await bareLoop(root, 65_536); // So that neither side meets a cold disk cache.
  const [bareScan] = await timed(() => bareLoop(root, 65_536));
  const [scan, scanned] = await timed(() => scanFolder(session));
  expectEqual('Tracks scanned', scanned.added, count);

  const [bareRescan] = await timed(() => bareLoop(root, 0));
  const [rescan, rescanned] = await timed(() => scanFolder(session));
  expectEqual('Tracks that a rescan found changed', rescanned.added + rescanned.changed, 0);

  const before = paths();
  const plan = await changes.planMoves('', { numberCollisions: true });
  const [moves, { problems }] = await timed(() => changes.apply(plan));
  expectEqual('Problems', problems[0]?.message, undefined);
  const origins = new Map(paths().map((path, n) => [path, before[n]!]));
  expectEqual('Files moved', [...origins].filter(([to, from]) => to !== from).length, count);
  const files = await bareLoop(root, 0);
  const [bareMove] = await timed(() => bareMoves(root, files, origins));

  await session.close();
  return {
    scan: { chard: scan, bare: bareScan },
    rescan: { chard: rescan, bare: bareRescan },
    moves: { chard: moves, bare: bareMove },
  };
}
