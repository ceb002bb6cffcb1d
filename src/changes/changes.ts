import type { FileSystem } from '../platform/file-system.js';
import type { ChangeContext } from './actions/action.js';
import { Announcer } from './announcer.js';
import { Batches, nextToRedo, nextToUndo } from './batches.js';
import { batchEntries } from './entries.js';
import { Journal, type BatchRecord } from './journal.js';
import { labelled } from './label.js';
import { EditClock, staleness } from './staleness.js';
import { emptyTrash, listTrash } from './trash.js';
import type { Batch, BatchEntry, ChangeRunner, ChangesOptions } from './types.js';

/** Touches no file, so the history can be read before access to the folder is granted. */
export function openChangeRunner({
  library,
  files,
  store,
  events,
  tagMappings = () => [],
}: ChangesOptions): ChangeRunner {
  const journal = new Journal(library, store);
  const sources = new Map<string, FileSystem>();
  const place: ChangeContext = {
    library,
    files,
    journal,
    sources,
    tagMappings,
    announcer: new Announcer(library, events),
  };
  const clock = new EditClock(library);
  const batches = new Batches(place, clock);
  const chosen = (id: number | undefined, next: typeof nextToUndo) => (): BatchRecord =>
    id === undefined ? next(journal.batches()) : journal.batch(id);

  const runner: ChangeRunner = {
    get forPlugins() {
      return runner;
    },
    begin(label) {
      let batch: Batch | undefined;
      return {
        async apply(plan, watch) {
          const outcome = await batches.apply({ ...plan, ...labelled(label) }, { ...watch, batch: batch?.id });
          batch = outcome.batch ?? batch;
          return outcome;
        },
        end: async () => batch,
      };
    },
    check: (plan) => staleness(plan, place, clock),
    apply: (plan, options) => batches.apply(plan, options),
    undo: (id, watch) => batches.replay(chosen(id, nextToUndo), 'undo', watch),
    redo: (id, watch) => batches.replay(chosen(id, nextToRedo), 'redo', watch),
    finish: (id, watch) => batches.replay(() => journal.batch(id), undefined, watch),
    recover: () => batches.exclusive(async () => batches.history().filter(({ state }) => state === 'interrupted')),
    history: () => batches.history(),
    entries(id, { offset = 0, limit = Infinity, problemsOnly = false } = {}) {
      const entries: BatchEntry[] = [];
      let index = 0;
      for (const entry of batchEntries(journal, journal.batch(id), (item) => library.item(item)?.path)) {
        if (entries.length >= limit) break;
        if ((entry.problem || !problemsOnly) && index++ >= offset) entries.push(entry);
      }
      return entries;
    },
    onChange(listener) {
      batches.listeners.add(listener);
      return () => void batches.listeners.delete(listener);
    },
    trash: () => listTrash(files),
    emptyTrash: (watch) => batches.exclusive(() => emptyTrash(files, watch)),
    attach: (source, folder) => void sources.set(source, folder),
    get busy() {
      return batches.busy;
    },
    exclusive: (work) => batches.exclusive(work),
  };
  return runner;
}
