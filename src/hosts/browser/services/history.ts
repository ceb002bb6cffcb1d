import { HISTORY_LIMITS } from '../../../changes/journal.js';
import type { Batch, BatchEntry, Note, Outcome, Problem, TrashedFile } from '../../../changes/types.js';
import { msg, type Message } from '../../../i18n/message.js';
import { createBrowserFileSystem } from '../file-system.js';
import { storedSource } from '../import-source.js';
import type { Workspace } from '../types.js';

export type HistoryAction = 'undo' | 'redo' | 'finish';

export interface RemovalPreview {
  tracks: number;
  /** Covers and lyrics that go with them. */
  otherFiles: number;
  /** The first few of each list. */
  paths: string[];
  notes: Note[];
}

export interface HistoryService {
  batches(): Batch[];
  limits(): typeof HISTORY_LIMITS;
  entries(batch: number, limit: number, problemsOnly: boolean): BatchEntry[];
  /** The stored handles of the folders that a batch imported from, and the access that it needs to them. */
  sources(batch: number): Promise<{ handles: FileSystemDirectoryHandle[]; mode: FileSystemPermissionMode }>;
  run(action: HistoryAction, batch: number): Promise<Outcome>;
  /** Has an undo or redo that names no batch pass over this one. */
  skip(run: 'undo' | 'redo', batch: number): Promise<Batch>;
  recover(): Promise<void>;
  trash(limit: number): Promise<{ files: TrashedFile[]; count: number; bytes: number }>;
  /** Gives the reasons why some files could not be deleted. */
  emptyTrash(): Promise<Problem[]>;
  previewRemoval(ids: number[], trash: boolean): Promise<RemovalPreview>;
  remove(ids: number[], trash: boolean): Promise<Outcome>;
}

const LABELS: Record<HistoryAction, Message> = {
  undo: msg('undoing', 'Undoing'),
  redo: msg('redoing', 'Redoing'),
  finish: msg('finishing', 'Finishing'),
};
const PREVIEW_LINES = 100;

export default function historyService(workspace: Workspace): HistoryService {
  const { changes, library } = workspace.session;

  /** One that may not be read stays unattached: undo then keeps what it cannot check against the source. */
  async function attachSources(batch: Batch | undefined): Promise<FileSystemDirectoryHandle[]> {
    const handles = [];
    for (const name of batch?.sources ?? []) {
      const handle = await storedSource(name);
      if (!handle) continue;
      handles.push(handle);
      const isAllowed = (await handle.queryPermission({ mode: 'read' })) === 'granted';
      if (isAllowed) changes.attach(name, createBrowserFileSystem(handle));
    }
    return handles;
  }
  const attach = (batch: number): Promise<FileSystemDirectoryHandle[]> =>
    attachSources(changes.history().find(({ id }) => id === batch));

  return {
    batches: () => changes.history(),
    limits: () => HISTORY_LIMITS,
    entries: (batch, limit, problemsOnly) => changes.entries(batch, { limit, problemsOnly }),

    async sources(batch) {
      const handles = await attach(batch);
      const changesThem =
        handles.length > 0 && changes.entries(batch).some(({ action }) => action === 'delete' || action === 'produce');
      return { handles, mode: changesThem ? 'readwrite' : 'read' };
    },

    async run(action, batch) {
      await attach(batch);
      return workspace.job(LABELS[action], (watch) => changes[action](batch, watch));
    },

    skip: (run, batch) => changes.skip(run, batch),

    async recover() {
      for (const batch of changes.history()) if (batch.state === 'interrupted') await attachSources(batch);
      await changes.recover();
    },

    async trash(limit) {
      const files = await changes.trash();
      return {
        files: files.slice(0, limit),
        count: files.length,
        bytes: files.reduce((sum, { size }) => sum + size, 0),
      };
    },

    emptyTrash: () => workspace.job(msg('emptying-trash', 'Emptying the trash'), (watch) => changes.emptyTrash(watch)),

    async previewRemoval(ids, trash) {
      const { steps, notes } = await changes.planRemoval(ids, { trash });
      const tracks = ids.flatMap((id) => library.item(id)?.path ?? []);
      const others = steps.flatMap((step) => (step.kind === 'trash' && step.item === undefined ? [step.path] : []));
      const paths = [...tracks, ...others].slice(0, PREVIEW_LINES);
      return { tracks: tracks.length, otherFiles: others.length, paths, notes: notes.slice(0, 3) };
    },

    remove: (ids, trash) =>
      workspace.job(msg('removing', 'Removing'), async (watch) => {
        const plan = await changes.planRemoval(ids, { trash });
        const outcome = await changes.apply(plan, watch);
        return { ...outcome, problems: [...plan.notes.filter(({ level }) => level === 'held'), ...outcome.problems] };
      }),
  };
}
