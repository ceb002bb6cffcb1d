import type { Text } from '../../i18n/message.js';
import type { ComputeOptions, TaskFunction } from '../../jobs/types.js';
import type { Job as CoreJob, JobOutcome } from '../../operations/job.js';

export type { ComputeOptions, TaskFunction, TaskTools } from '../../jobs/types.js';
export type { JobOutcome } from '../../operations/job.js';

/** What the work of a job is handed. It is a `Watch`, so it can be passed on to planners. */
export interface Job extends Pick<CoreJob, 'apply' | 'checkpoint' | 'onProgress' | 'signal'> {
  /** Runs a self-contained function on another thread. It waits while the job is paused. */
  compute<Input, Output>(task: TaskFunction<Input, Output>, input: Input, options?: ComputeOptions): Promise<Output>;
}

export interface JobsMembers {
  /**
   * Runs long work in the background, where the user can follow, pause and cancel it. Never throws: what went wrong
   * is logged, and is in the outcome. The job outlives a config change, and is cancelled when the plugin is turned
   * off or the library closes.
   */
  job<Result>(
    label: Text,
    work: (job: Job) => Result | Promise<Result>,
    options?: { signal?: AbortSignal },
  ): Promise<JobOutcome<Result>>;
  /** Runs a self-contained function on another thread. Inside a job, use the job's own `compute`. */
  compute<Input, Output>(task: TaskFunction<Input, Output>, input: Input, options?: ComputeOptions): Promise<Output>;
}
