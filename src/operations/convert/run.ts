import type { AudioWatch } from '../../audio/types.js';
import type { Problem } from '../../changes/types.js';
import type { JobWatch } from '../../jobs/types.js';
import { about, reasonOf } from '../../util/errors.js';
import type { Warn } from './tagging.js';
import type { Tally } from './types.js';

export const newTally = (): Tally => ({ converted: 0, copied: 0, skipped: 0, problems: [], warnings: [] });

export const problemAt = (path: string, cause: unknown): Problem => {
  const reason = reasonOf(cause);
  return { path, ...(reason.values?.path === path ? reason : about(path, reason)) };
};

export const warnerFor =
  ({ warnings }: Tally, path: string): Warn =>
  (reason) =>
    void warnings.push({ path, ...about(path, reason) });

export const audioWatchOf = ({ signal, compute, onProgress }: JobWatch): AudioWatch => ({
  signal,
  compute,
  onLoading: (progress) => onProgress({ ...progress, current: 'FFmpeg' }),
});

/**
 * Works through `tasks` in order, `width` at a time, and reports progress. Once one throws or the job is cancelled,
 * no more are begun, and it throws when those under way have ended.
 */
export async function inParallel<Task extends { path: string }>(
  tasks: readonly Task[],
  width: number,
  { signal, checkpoint, onProgress }: JobWatch,
  work: (task: Task) => Promise<void>,
): Promise<void> {
  const waiting = tasks.values();
  const failures: unknown[] = [];
  let done = 0;
  async function lane(): Promise<void> {
    for (const task of waiting) {
      await checkpoint();
      if (signal.aborted || failures.length > 0) return;
      onProgress({ done, total: tasks.length, current: task.path });
      await work(task);
      onProgress({ done: ++done, total: tasks.length, current: task.path });
    }
  }
  const lanes = Array.from({ length: Math.min(width, tasks.length) }, lane);
  await Promise.all(lanes.map((running) => running.catch((cause: unknown) => failures.push(cause))));
  signal.throwIfAborted();
  if (failures.length > 0) throw failures[0];
}
