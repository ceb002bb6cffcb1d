import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import consoleService from '../../../src/hosts/browser/services/console.js';
import historyService from '../../../src/hosts/browser/services/history.js';
import type { WorkerState } from '../../../src/hosts/browser/types.js';
import { OpenWorkspace } from '../../../src/hosts/browser/workspace.js';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import { createMemoryStore } from '../../../src/library/memory-store.js';
import { runJob } from '../../../src/operations/job.js';
import { SNAPSHOT_KEY } from '../../../src/platform/store.js';

vi.mock('idb-keyval');

beforeEach(() => {
  vi.stubGlobal('location', { href: 'http://127.0.0.1/assets/worker.js' });
  vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
});
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

async function open(store = createMemoryStore()) {
  const state: Partial<WorkerState> = {};
  const page = { update: (next: object) => void Object.assign(state, next), publish() {}, ask: async () => false };
  const folder = { id: 'a', name: 'Music', kind: 'disk', opened: 0 } as const;
  const workspace = new OpenWorkspace(folder, createMemoryFileSystem(), store, page);
  await workspace.open();
  return { workspace, store, state };
}

/** Resolves once a job has added a track and is paused. */
async function pausedJob(workspace: OpenWorkspace, comments = '') {
  const { session } = workspace;
  let paused!: () => void;
  const isPaused = new Promise<void>((resolve) => (paused = resolve));
  const outcome = runJob(session, 'Adding', async (job) => {
    const rows = [session.library.adding('item', { title: 'Kept', comments })];
    await job.apply({ label: '', notes: [], steps: [{ kind: 'rows', rows }] });
    workspace.controlJob(session.jobs.list()[0]!.id, 'pause');
    paused();
    await job.checkpoint();
  });
  await isPaused;
  return { outcome };
}

it('closes under a paused job, and keeps what it did', async () => {
  const { workspace, store, state } = await open();
  const { outcome } = await pausedJob(workspace);
  expect(state.jobs).toMatchObject([{ status: 'paused' }]);
  await workspace.close();
  expect([await outcome, state.jobs]).toMatchObject([{ cancelled: true, problems: [] }, []]);
  const { session } = (await open(store)).workspace;
  expect(session.library.count('item')).toBe(1);
  await session.changes.undo();
  expect(session.library.count('item')).toBe(0);
});

it('replaces the store only once no job runs', async () => {
  const { workspace, state } = await open();
  const { outcome } = await pausedJob(workspace);
  let refusal: unknown;
  workspace.replaceStore([]).catch((cause: unknown) => (refusal = cause));
  await vi.waitUntil(() => vi.advanceTimersByTimeAsync(5000).then(() => refusal), { timeout: 60_000 });
  expect([refusal, workspace.session.library.count('item')]).toMatchObject([{ code: 'busy' }, 1]);

  workspace.controlJob(state.jobs![0]!.id, 'cancel');
  await outcome;
  await workspace.replaceStore([]);
  expect([workspace.session.library.count('item'), state.jobs]).toEqual([0, []]);
});

it('compacts a long log under a paused job, which can still be undone', async () => {
  const { workspace, store } = await open();
  await pausedJob(workspace, 'x'.repeat(2 ** 20));
  await vi.waitUntil(() => vi.advanceTimersByTimeAsync(2000).then(() => store.get(SNAPSHOT_KEY)), { timeout: 60_000 });
  await workspace.close();
  const { session } = (await open(store)).workspace;
  expect(session.library.items('Kept')).toHaveLength(1);
  await session.changes.undo();
  expect(session.library.count('item')).toBe(0);
});

it("refreshes the page now and then during a job's pieces, and settles once it ends", async () => {
  const { workspace, state } = await open();
  const { session } = workspace;
  historyService(workspace);
  const before = { ...state };
  const { result: during } = await runJob(session, 'Adding', async (job) => {
    for (let piece = 0; piece < 20; piece++)
      await job.apply({ label: '', notes: [], steps: [{ kind: 'rows', rows: [session.library.adding('item', {})] }] });
    return { ...state };
  });
  expect(during).toMatchObject({ revision: before.revision! + 1, settledRevision: before.settledRevision });
  expect(state.settledRevision).toBeGreaterThan(during!.revision!);
});

it.each(['check', 'scan'])('asks only to read the folder for `%s` in the console', async (line) => {
  const { workspace } = await open();
  const asked: string[] = [];
  await consoleService(workspace).run(line, 80, async ({ access }) => void (access && asked.push(access)));
  expect(asked).toEqual(['read']);
});
