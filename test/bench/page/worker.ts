// The app's own core, store and file system in a worker, with a stopwatch in place of the app's services.
import { expose } from 'comlink';
import { createBrowserFileSystem } from '../../../src/hosts/browser/file-system.js';
import { knownFolders } from '../../../src/hosts/browser/folders.js';
import { openIndexedStore } from '../../../src/hosts/browser/indexed-store.js';
import { SNAPSHOT_KEY } from '../../../src/platform/store.js';
import { CoreBench } from '../core.js';
import { measureFolder } from './folder.js';

let core: CoreBench;

async function storeLibrary(folderId: string, url: string): Promise<void> {
  const store = await openIndexedStore(folderId);
  const stale = (await store.keys('')).map((key) => [key, null] as const);
  await store.commit([...stale, [SNAPSHOT_KEY, new Uint8Array(await (await fetch(url)).arrayBuffer())]]);
}

const api = {
  storeLibrary,
  /** In place of the library of the folder that the app opened last. */
  storeAppLibrary: async (url: string) => storeLibrary((await knownFolders())[0]!.id, url),
  async measureCore(folderId: string, pythonUrl: string) {
    core = new CoreBench({ store: await openIndexedStore(folderId), pythonUrl });
    return core.measure();
  },
  workOn: () => core.workOn(),
  measureInline: () => core.measureInline(),
  measureFolder: async (root: FileSystemDirectoryHandle) =>
    measureFolder(root, { files: createBrowserFileSystem(root), store: await openIndexedStore('folder') }),
};

export type BenchWorker = typeof api;

expose(api);
