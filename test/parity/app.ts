import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import editService from '../../src/hosts/browser/services/edit.js';
import folderService from '../../src/hosts/browser/services/folder.js';
import historyService from '../../src/hosts/browser/services/history.js';
import importService from '../../src/hosts/browser/services/import.js';
import organizeService from '../../src/hosts/browser/services/organize.js';
import overviewService from '../../src/hosts/browser/services/overview.js';
import transferService from '../../src/hosts/browser/services/transfer.js';
import { OpenWorkspace } from '../../src/hosts/browser/workspace.js';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { createMemoryStore } from '../../src/library/memory-store.js';
import { Home } from '../support/chard-program.js';
import type { FrontEnd } from './front-end.js';

/** A folder as the page hands it over after a drop. */
const listingOf = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((path) => [relative(folder, path), new File([readFileSync(path)], path)] as const);

/** The worker's workspace and services, called as the screens call them, on a real folder. */
export async function throughApp(config: string): Promise<FrontEnd> {
  const home = new Home();
  vi.stubGlobal('location', { href: 'http://127.0.0.1/assets/worker.js' });
  vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
  const workspace = new OpenWorkspace(
    { id: 'parity', name: 'music', kind: 'disk', opened: 0 },
    createNodeFileSystem(home.path('music')),
    createMemoryStore(),
    { update() {}, publish() {}, ask: async () => false },
  );
  await workspace.open();
  onTestFinished(() => workspace.close());
  await workspace.setConfig(config);
  const ids = (query: string, kind: 'item' | 'album' = 'item') => [...workspace.session.library.ids(kind, query)];

  return {
    home,
    scan: async () => void (await folderService(workspace).scan()),
    async edit(query, typed, { albums, write = true } = {}) {
      const kind = albums ? 'album' : 'item';
      const fields = Object.entries(typed).map(([field, text]) => ({ type: 'set' as const, field, text }));
      await editService(workspace).save({ kind, ids: ids(query, kind), fields }, write);
    },
    async organize() {
      const organize = organizeService(workspace);
      await organize.apply({ query: '', formats: organize.formats(), numberCollisions: false, holdUntitled: true });
    },
    remove: async (query, { trash = false } = {}) => void (await historyService(workspace).remove(ids(query), trash)),
    async import(folder) {
      const importing = importService(workspace);
      await importing.start({ name: folder, listing: listingOf(home.path(folder)) }, { autotag: false });
      await vi.waitUntil(
        async () => (await importing.state()).run?.entries.every(({ state }) => state === 'accepted'),
        {
          timeout: 60_000,
        },
      );
      await importing.preview(100);
      await importing.commit();
    },
    async undo() {
      const history = historyService(workspace);
      await history.run('undo', history.batches().find(({ applied }) => applied > 0)!.id);
    },
    async findings() {
      const overview = overviewService(workspace);
      // Only a browser hides names, so only the app has that finding.
      const ids = overview.checks().flatMap(({ id }) => (id.startsWith('hidden') ? [] : id));
      return Object.fromEntries(
        await Promise.all(ids.map(async (id) => [id, (await overview.check(id, () => {}))?.count])),
      );
    },
    async backUp(file) {
      home.write(file, new Uint8Array(await (await transferService(workspace).backUp()).arrayBuffer()));
    },
    restore: (file) => transferService(workspace).restore(new File([readFileSync(home.path(file))], file)),
    read: async (look) => look(workspace.session.library.items('path+'), workspace.session.library.count('album')),
  };
}
