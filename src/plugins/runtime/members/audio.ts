import type { Job as CoreJob } from '../../../operations/job.js';
import type { Host } from '../../../platform/host.js';
import { about } from '../../../util/errors.js';
import { eitherSignal } from '../../../util/signals.js';
import type { Analysis, PluginAudio } from '../../api/audio.js';
import type { ExtensionPoints, ImportTask, PluginLog } from '../../api/index.js';
import type { PluginScope } from '../scope.js';

/** The analyses of all plugins that listen to imports. */
const listening = new WeakMap<Host, Set<Analysis>>();
/** So that a file which fails for several plugins is reported once. */
const reported = new WeakSet<object>();

const damage = () => import('../../../operations/audio/check-damage.js');

export function pluginAudio(
  scope: PluginScope,
  add: Pick<ExtensionPoints, 'importStage'>,
  log: PluginLog,
): PluginAudio {
  const { plugin, operations, into } = scope;
  const hold = operations.jobs.hold(plugin);
  into.cleanups.push(hold.release);
  const stopping = (signal?: AbortSignal): AbortSignal => eitherSignal(hold.signal, signal);

  return {
    async listen(file, wanted, options) {
      const { listen } = await import('../../../audio/listen.js');
      return listen(operations, file, wanted, { ...options, signal: stopping(options?.signal) });
    },
    async analyse(job, analyses, options) {
      const { analyse } = await import('../../../operations/audio/analyse.js');
      return analyse(operations, job as CoreJob, analyses, options);
    },
    checkDamage: async (job, ids, options) => (await damage()).checkDamage(operations, job as CoreJob, ids, options),
    judge: async (heard) => (await damage()).judge(heard),
    rememberFaults: async (tracks) => (await damage()).rememberFaults(operations, tracks),
    async runProgram(program, request, options) {
      const { runProgram } = await import('../../../audio/run.js');
      return runProgram(program, request, { signal: stopping(options?.signal) });
    },
    onImport(analysis) {
      const all = listening.get(operations.host) ?? new Set();
      listening.set(operations.host, all.add(analysis));
      into.cleanups.push(() => void all.delete(analysis));
      async function hear(task: ImportTask) {
        const { hearIncoming } = await import('../../../operations/audio/importing.js');
        return hearIncoming(operations, task, analysis, [...all], { signal: hold.signal });
      }
      async function run(task: ImportTask): Promise<void> {
        const group = await hear(task);
        if (!group) return;
        for (const { path, problem } of group.tracks) {
          if (problem && !reported.has(problem)) log.warning(about(path, problem));
          if (problem) reported.add(problem);
        }
        const found = await analysis.store?.(group);
        task.tracks.forEach(({ values }, i) => Object.assign(values, found?.tracks?.[i]));
        if (task.kind === 'album') Object.assign(task.album, found?.album);
      }
      if (analysis.store) add.importStage({ run });
      return hear;
    },
  };
}
