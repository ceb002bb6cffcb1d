import { englishOf, type Text } from '../../i18n/message.js';
import type { Watch } from '../../util/progress.js';
import { throttle } from '../../util/throttle.js';
import type { Job } from './types.js';

const REPORT_EVERY = 100;

/** Long work, one job at a time, so that a scan never meets a half-applied plan. */
export class Jobs {
  private last: Promise<unknown> = Promise.resolve();
  private running: { job: Job; stop: AbortController } | undefined;
  private readonly unfinished = new Set<AbortController>();
  private readonly reportSoon = throttle(REPORT_EVERY, () => this.report(this.running?.job));

  constructor(private readonly report: (job: Job | undefined) => void) {}

  get isIdle(): boolean {
    return this.unfinished.size === 0;
  }

  run<Result>(label: Text, work: (watch: Required<Watch>) => Promise<Result>): Promise<Result> {
    const stop = new AbortController();
    const job: Job = { label: englishOf(label), done: 0, stopping: false };
    this.unfinished.add(stop);
    const turn = this.last.then(async () => {
      try {
        stop.signal.throwIfAborted();
        this.running = { job, stop };
        this.report(job);
        return await work({
          signal: stop.signal,
          checkpoint: async () => {},
          onProgress: ({ done, total, current }) => {
            Object.assign(job, { done, total, current });
            this.reportSoon();
          },
        });
      } finally {
        this.unfinished.delete(stop);
        this.running = undefined;
        this.report(undefined);
      }
    });
    this.last = turn.catch(() => undefined);
    return turn;
  }

  cancel(): void {
    if (!this.running) return;
    this.running.job.stopping = true;
    this.running.stop.abort();
    this.report(this.running.job);
  }

  /** Cancels those that wait too, and resolves when none runs. */
  async stopAll(): Promise<void> {
    this.cancel();
    for (const stop of this.unfinished) stop.abort();
    await this.last;
  }
}
