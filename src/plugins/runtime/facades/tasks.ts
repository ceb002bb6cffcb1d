import type { ImportTask } from '../../../importer/types.js';
import type { FieldValue } from '../../../library/fields.js';
import { sealFolder, unsealFolder } from './files.js';

const facades = new WeakMap<ImportTask, ImportTask>();
const behind = new WeakMap<ImportTask, ImportTask>();

/** A task is plain data that plugins change in place, so all but its folder shows through. */
export function sealTask(task: ImportTask): ImportTask {
  const known = facades.get(task);
  if (known) return known;
  for (const { values, original } of task.tracks) [values, original].forEach(unshareLists);
  const facade = new Proxy(task, {
    get: (_, key): unknown => (key === 'files' ? sealFolder(task.files) : Reflect.get(task, key)),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(task, key);
      return key === 'files' ? { ...descriptor, value: sealFolder(task.files) } : descriptor;
    },
  });
  facades.set(task, facade);
  behind.set(facade, task);
  return facade;
}

/** A track's lists may be the row cache's own, or a source's. */
function unshareLists(values: Record<string, FieldValue>): void {
  for (const [field, value] of Object.entries(values ?? {})) if (Array.isArray(value)) values[field] = value.slice();
}

/** The importer's own task, or a new one for a task that the plugin made, such as `{ ...task, tracks }`. */
export const unsealTask = (task: ImportTask): ImportTask =>
  behind.get(task) ?? (task?.files ? { ...task, files: unsealFolder(task.files) } : task);
