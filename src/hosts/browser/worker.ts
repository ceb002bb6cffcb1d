import { expose } from 'comlink';
import PQueue from 'p-queue';
import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import type { FileSystem } from '../../platform/file-system.js';
import { eraseConsents } from './consent.js';
import { keepErrorsAcrossThreads } from './errors.js';
import { createBrowserFileSystem } from './file-system.js';
import { legalPortableName } from '../../util/legal-name.js';
import { eraseStore, openIndexedStore } from './indexed-store.js';
import { lockLibrary, type LibraryLock } from './library-lock.js';
import { ListedFileSystem, type Listing } from './listed-file-system.js';
import type { Folder, JobAction, Page, Workspace } from './types.js';
import type { OpenWorkspace } from './workspace.js';

type Service = Record<string, (...args: unknown[]) => unknown>;

const services = import.meta.glob<(workspace: Workspace) => Service>('./services/*.ts', { import: 'default' });

let page: Page;
let current: { workspace: OpenWorkspace; lock: LibraryLock } | undefined;
/** Opening and closing never overlap. */
const switching = new PQueue({ concurrency: 1 });

async function filesOf({ kind, name, handle }: Folder): Promise<FileSystem> {
  if (kind === 'listed') return new ListedFileSystem(legalPortableName);
  // Not every browser can store a handle, so the sample is found again by its name.
  const root = handle ?? (await (await navigator.storage.getDirectory()).getDirectoryHandle(name, { create: true }));
  return createBrowserFileSystem(root);
}

async function close(status: 'closed' | 'opening' | 'elsewhere'): Promise<void> {
  const closing = current;
  page.update({ status });
  try {
    await closing?.workspace.close();
  } finally {
    current = undefined;
    closing?.lock.release();
  }
}

async function open(folder: Folder, takeOver: boolean): Promise<void> {
  await close('opening');
  // The first rows will need all of these, so they load side by side.
  const loading = Promise.all([import('./workspace.js'), services['./services/library.ts']?.()]);
  const lock = await lockLibrary(folder.id, takeOver, () => {
    void switching.add(async () => current?.lock === lock && close('elsewhere'));
  });
  if (!lock) return page.update({ status: 'elsewhere' });
  try {
    const [[{ OpenWorkspace }], files, store] = await Promise.all([
      loading,
      filesOf(folder),
      openIndexedStore(folder.id),
    ]);
    const workspace = new OpenWorkspace(folder, files, store, page);
    await workspace.open();
    current = { workspace, lock };
    page.update({ status: 'open' });
  } catch (cause) {
    lock.release();
    page.update({ status: 'closed' });
    throw cause;
  }
}

function workspaceNow(): OpenWorkspace {
  if (!current) throw new ChardError(msg('no-library', 'No library is open.'));
  return current.workspace;
}

const api = {
  connect: (connected: Page): void => void (page = connected),
  open: (folder: Folder, takeOver = false): Promise<void> => switching.add(() => open(folder, takeOver)),
  close: (): Promise<void> => switching.add(() => close('closed')),
  controlJob: (id: number, action: JobAction): void => current?.workspace.controlJob(id, action),

  /** Hands a `listed` folder its files. */
  list(listing: Listing): void {
    const workspace = workspaceNow();
    if (workspace.files instanceof ListedFileSystem) workspace.files.load(listing);
  },

  /** Erases what the browser keeps of a folder that is not open. The user's files stay. */
  async erase({ id, kind, name }: Folder): Promise<void> {
    const lock = await lockLibrary(id, false, () => undefined);
    if (!lock)
      throw new ChardError(msg('open-elsewhere', '“{name}” is open in another tab. Close it there first.', { name }));
    try {
      await Promise.all([eraseStore(id), eraseConsents(id), caches.delete(`chard-covers-${id}`)]);
      // The sample lies in the browser's own storage, where no name is hidden from a listing.
      if (kind === 'sample') await (await navigator.storage.getDirectory()).removeEntry(name, { recursive: true });
    } finally {
      lock.release();
    }
  },

  async call(name: string, method: string, ...args: unknown[]): Promise<unknown> {
    const workspace = workspaceNow();
    const load = services[`./services/${name}.ts`];
    if (!load) throw new Error(`There is no service named ${name}.`);
    const loading = workspace.services.get(name) ?? load().then((create) => create(workspace));
    workspace.services.set(name, loading);
    const service = (await loading) as Service;
    if (!service[method]) throw new Error(`The ${name} service has no method ${method}.`);
    return service[method](...args);
  },
};

export type WorkerApi = typeof api;

keepErrorsAcrossThreads();
expose(api);
