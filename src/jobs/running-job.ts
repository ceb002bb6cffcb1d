import PQueue from 'p-queue';
import type { Message } from '../i18n/message.js';
import type { Progress } from '../util/progress.js';
import { eitherSignal } from '../util/signals.js';
import type { Pool } from './pool.js';
import { TimeLeft } from './time-left.js';
import type { JobState, JobWatch, RunTask } from './types.js';

/** How long a job may hold the thread before a checkpoint lets others in. In milliseconds. */
const TIME_SLICE = 8;

const { setImmediate } = globalThis as Partial<typeof globalThis>;

/** Unlike a timer, neither way is slowed in a hidden tab or when repeated. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate) return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

export interface JobEnvironment {
  readonly pool: Pool;
  now(): number;
  changed(change: 'status' | 'progress'): void;
}

/** One job's state, and the watch through which its work meets it. */
export class RunningJob {
  readonly watch: JobWatch;
  private readonly stop = new AbortController();
  private readonly over = new AbortController();
  private readonly timeLeft: TimeLeft;
  /** Holds back all but a threadful of the job's tasks, so that a pause stops them and other jobs get a share. */
  private readonly tasks: PQueue;
  private progress: Progress = { done: 0 };
  private pausable = false;
  private paused: { over: Promise<void>; end: () => void } | undefined;
  private yieldedAt: number;
  private yielding: Promise<void> | undefined;

  constructor(
    readonly identity: { id: number; label: Message; owner?: string },
    private readonly environment: JobEnvironment,
  ) {
    this.timeLeft = new TimeLeft(environment.now);
    this.tasks = new PQueue({ concurrency: environment.pool.threads });
    this.yieldedAt = environment.now();
    const { checkpoint, onProgress, compute } = this;
    this.watch = { signal: this.stop.signal, checkpoint, onProgress, compute };
  }

  get state(): JobState {
    const status = this.stop.signal.aborted ? 'cancelling' : this.paused ? 'paused' : 'running';
    return { ...this.identity, ...this.progress, status, pausable: this.pausable, secondsLeft: this.timeLeft.seconds };
  }

  pause(): void {
    if (this.paused || !this.pausable || this.stop.signal.aborted) return;
    let end!: () => void;
    this.paused = { over: new Promise((resolve) => (end = resolve)), end };
    this.timeLeft.pause();
    this.environment.changed('status');
  }

  resume(): void {
    if (!this.paused) return;
    this.paused.end();
    this.paused = undefined;
    this.timeLeft.resume();
    this.environment.changed('status');
  }

  readonly cancel = (): void => {
    if (this.stop.signal.aborted) return;
    this.stop.abort();
    if (this.paused) this.resume();
    else this.environment.changed('status');
  };

  /** Stops the tasks that the work left behind. The signal stays as it is, since callers ask it how the job ended. */
  ended(): void {
    this.over.abort();
    this.resume();
  }

  private readonly onProgress = ({ done, total, current }: Progress): void => {
    // A plugin may give anything, and the state must reach the page as plain data.
    this.progress = { done: Number(done) || 0, total: Number(total) || undefined, current: current && String(current) };
    this.timeLeft.update(this.progress);
    this.environment.changed('progress');
  };

  private readonly checkpoint = async (): Promise<void> => {
    const { now, changed } = this.environment;
    if (!this.pausable) {
      this.pausable = true;
      changed('status');
    }
    if (now() - this.yieldedAt >= TIME_SLICE) {
      await (this.yielding ??= nextTurn().then(() => {
        this.yielding = undefined;
        this.yieldedAt = now();
      }));
    }
    while (this.paused) await this.paused.over;
  };

  private readonly compute: RunTask = async (task, input, options = {}) => {
    const signal = eitherSignal(AbortSignal.any([this.stop.signal, this.over.signal]), options.signal);
    const result = await this.tasks.add(async () => {
      await this.checkpoint();
      return this.environment.pool.run(task, input, { ...options, signal });
    });
    await this.checkpoint();
    return result;
  };
}
