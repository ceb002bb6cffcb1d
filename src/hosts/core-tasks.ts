import type { CoreTasks } from '../jobs/thread.js';
import type { CoreTask } from '../jobs/types.js';

const files = import.meta.glob<CoreTask<never, unknown>>('../**/*.task.ts', { import: 'default' });

/** Every `NAME.task.ts`, loaded when a thread is first asked for it. */
export const CORE_TASKS: CoreTasks = new Map(
  Object.entries(files).map(([path, load]) => [path.replace(/^.*\/|\.task\.ts$/g, ''), load]),
);
