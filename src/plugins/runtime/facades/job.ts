import { vetted } from '../../../operations/actions/run.js';
import type { Job } from '../../api/jobs.js';
import { ownPlan } from './plans.js';
import { copyData } from './seal.js';

/** A job as a plugin's work is handed it. */
export function sealJob(plugin: string, job: Job): Job {
  const apply = vetted(job, (plan) => ownPlan(plugin, plan));
  return {
    signal: job.signal,
    onProgress: (progress) => job.onProgress(progress),
    checkpoint: () => job.checkpoint(),
    compute: (task, input, options) => job.compute(task, input, options),
    apply: (plan, watch) => apply(plan, watch).then(copyData),
  };
}
