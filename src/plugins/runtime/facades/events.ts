import type { WriteEvent } from '../../../changes/types.js';
import type { ImportTask } from '../../../importer/types.js';
import type { Album, Item } from '../../../library/types.js';
import { sealModel } from './models.js';
import { copyData } from './seal.js';
import { sealTask, unsealTask } from './tasks.js';

/** The importer's and the sources' plain data, which listeners change in place. */
const EDITED_IN_PLACE = new Set(['track', 'info', 'match', 'data']);

function sealMember(key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || EDITED_IN_PLACE.has(key)) return value;
  if (key === 'task') return sealTask(value as ImportTask);
  if (key === 'item' || key === 'album') return sealModel(value as Item | Album);
  if (key === 'items' && Array.isArray(value)) return value.map((item) => sealMember('item', item));
  return copyData(value);
}

/** Lets `tell` hand one of the core's events to listeners, and brings back what they changed and answered. */
export async function withSealedEvent(
  name: string,
  event: object,
  tell: (sealed: object) => Promise<unknown[]>,
): Promise<unknown[]> {
  const sealed = Object.fromEntries(Object.entries(event).map(([key, value]) => [key, sealMember(key, value)]));
  const answers = await tell(sealed);
  if (name === 'write') {
    const { tags, cover, pictures, scrub } = sealed as Partial<WriteEvent>;
    Object.assign(event, { tags, cover, pictures, scrub });
  }
  if (name !== 'import_task_created') return answers;
  return answers.map((tasks) => (Array.isArray(tasks) ? tasks.map(unsealTask) : tasks));
}
