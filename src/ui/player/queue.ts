import { computed, signal } from '@preact/signals';
import { requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';

export interface Queue {
  ids: readonly number[];
  /** The place of the current track. A new object here starts that track from its beginning. */
  current: { index: number; autoplay: boolean };
}

const EMPTY: Queue = { ids: [], current: { index: 0, autoplay: false } };

export const queue = signal(EMPTY);
export const nowPlaying = computed(() => queue.value.ids[queue.value.current.index]);

export const clearQueue = (): void => void (queue.value = EMPTY);

/** Replaces the queue. Takes a promise, so that a click can ask for access while the ids are fetched. */
export async function play(ids: Iterable<number> | Promise<Iterable<number>>): Promise<void> {
  const [allowed, wanted] = await Promise.all([requireAccess('read'), ids]);
  if (allowed) queue.value = { ids: [...wanted], current: { index: 0, autoplay: true } };
}

export function enqueue(ids: Iterable<number>): void {
  const added = [...ids];
  queue.value = { ...queue.value, ids: queue.value.ids.concat(added) };
  toast(t('Added {count, plural, one {# track} other {# tracks}} to the queue', { count: added.length }));
}

export function skipTo(index: number): void {
  if (index >= 0 && index < queue.value.ids.length)
    queue.value = { ...queue.value, current: { index, autoplay: true } };
}

export const skip = (step: number): void => skipTo(queue.value.current.index + step);

/** For a track that is still to come. */
export function dequeue(index: number): void {
  queue.value = { ...queue.value, ids: queue.value.ids.toSpliced(index, 1) };
}
