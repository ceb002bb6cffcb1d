import { msg, toMessage } from '../i18n/message.js';
import type { Host } from '../platform/host.js';
import { ChardError } from '../util/errors.js';
import { Pool } from './pool.js';
import { RunningJob, type JobEnvironment } from './running-job.js';
import type { Jobs } from './types.js';

export type * from './types.js';

/** Counts across sessions, so that a late click cannot reach a job of the next library. */
let lastId = 0;

export function createJobs(host: Pick<Host, 'compute'>, now = (): number => performance.now()): Jobs {
  const running = new Map<number, { job: RunningJob; ended: Promise<void> }>();
  const listeners = new Set<JobEnvironment['changed']>();
  const holds = new Map<string, { count: number; ended: AbortController }>();
  const pool = new Pool(host.compute);
  const changed: JobEnvironment['changed'] = (change) => listeners.forEach((listener) => listener(change));
  let isClosed = false;

  async function stop(which: (job: RunningJob) => boolean): Promise<void> {
    const chosen = [...running.values()].filter(({ job }) => which(job));
    for (const { job } of chosen) job.cancel();
    await Promise.all(chosen.map(({ ended }) => ended));
  }

  return {
    async run(label, work, { signal, owner } = {}) {
      if (isClosed) throw new ChardError(msg('library-closing', 'The library is closing, so no new work can start.'));
      if (owner !== undefined && holds.get(owner)?.count === 0) {
        throw new ChardError(msg('plugin-off', '{plugin} is turned off, so it can start no work.', { plugin: owner }));
      }
      const id = ++lastId;
      const job = new RunningJob({ id, label: toMessage(label), owner }, { pool, now, changed });
      let end!: () => void;
      running.set(id, { job, ended: new Promise((resolve) => (end = resolve)) });
      signal?.addEventListener('abort', job.cancel);
      try {
        if (signal?.aborted) job.cancel();
        changed('status');
        return await work(job.watch);
      } finally {
        signal?.removeEventListener('abort', job.cancel);
        running.delete(id);
        job.ended();
        end();
        changed('status');
      }
    },
    compute: pool.run,
    list: () => Array.from(running.values(), ({ job }) => job.state),
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    pause: (id) => running.get(id)?.job.pause(),
    resume: (id) => running.get(id)?.job.resume(),
    cancel: (id) => running.get(id)?.job.cancel(),
    async idle() {
      while (running.size > 0) await Promise.all(Array.from(running.values(), ({ ended }) => ended));
    },
    hold(owner) {
      const held = holds.get(owner);
      const hold = held?.count ? held : { count: 0, ended: new AbortController() };
      holds.set(owner, hold);
      hold.count++;
      return {
        signal: hold.ended.signal,
        async release() {
          if (--hold.count > 0) return;
          const stopping = stop((job) => job.identity.owner === owner);
          hold.ended.abort();
          await stopping;
        },
      };
    },
    async close() {
      isClosed = true;
      await stop(() => true);
      pool.close();
    },
  };
}
