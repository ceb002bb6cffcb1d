import { msg, toMessage } from '../../../i18n/message.js';
import { runJob } from '../../../operations/job.js';
import { ChardError, locate } from '../../../util/errors.js';
import { eitherSignal } from '../../../util/signals.js';
import type { JobsMembers } from '../../api/jobs.js';
import { sealJob } from '../facades/job.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';

export function jobsMembers({ plugin, operations, into }: PluginScope): JobsMembers {
  const { jobs, host } = operations;
  // A config change sets a plugin up anew before it withdraws the old one, so the holds overlap and jobs go on.
  const hold = jobs.hold(plugin);
  into.cleanups.push(hold.release);

  return {
    async job(label, work, { signal } = {}) {
      if (!(typeof label === 'string' ? label : label?.message) || typeof work !== 'function') {
        throw new ChardError(msg('job-arguments', 'A job needs a label and a function that does its work.'));
      }
      const outcome = await runJob(operations, label, (job) => work(sealJob(plugin, job)), { signal, owner: plugin });
      // Nobody may be waiting for the outcome.
      const held = outcome.notes.filter(({ level }) => level === 'held');
      for (const problem of [...held, ...outcome.problems]) {
        host.log(
          'error',
          plugin,
          msg('job-problem', '{job}: {reason}', { job: toMessage(label), reason: locate(problem) }),
        );
      }
      const { result, ...rest } = outcome;
      return { ...copyData(rest), result };
    },
    compute(task, input, options) {
      const signal = eitherSignal(hold.signal, options?.signal);
      return jobs.compute(task, input, { ...options, signal });
    },
  };
}
