import { signal } from '@preact/signals';
import type { Scope } from '../../hosts/browser/tidy/types.js';
import { navigate, query, route } from '../state/route.js';
import { generation } from '../state/worker.js';
import { tidyService } from './service.js';

/** The tracks that another screen sent here. Their ids are in the worker, and last as long as the open library. */
const picked = signal<{ count: number; generation: number }>();

export const pickedCount = (): number =>
  route.value.params.only === 'picked' && picked.value?.generation === generation.value ? picked.value.count : 0;

export const currentScope = (): Scope => ({ query: query.value, picked: pickedCount() > 0 });

/** Opens Tidy on these tracks alone. */
export async function tidyTracks(ids: number[]): Promise<void> {
  await tidyService.pick(ids);
  picked.value = { count: ids.length, generation: generation.value };
  navigate('tidy', { q: '', only: 'picked' });
}
