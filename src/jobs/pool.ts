import PQueue from 'p-queue';
import { msg } from '../i18n/message.js';
import type { Compute, ComputeThread, ThreadListener } from '../platform/compute.js';
import { ChardError, reasonOf } from '../util/errors.js';
import { eitherSignal } from '../util/signals.js';
import { copyFailure, serveTasks, type CoreTasks, type TaskReply, type TaskRequest } from './thread.js';
import type { ComputeOptions, CoreTask, RunTask } from './types.js';

/** An idle thread holds memory, so it ends after this many milliseconds. */
const IDLE_LIMIT = 10_000;

/** One a core, and two at the least so that one long task does not hold up all others. Each holds memory, so 16 at most. */
export const threadCount = (cores: number): number => Math.min(Math.max(cores || 0, 2), 16);

interface PooledThread {
  readonly thread: ComputeThread;
  /** That of the task in hand. */
  listener?: ThreadListener;
  idleTimer?: ReturnType<typeof setTimeout>;
}

/** Runs tasks on the host's threads, one on each at a time. */
export class Pool {
  readonly threads: number;
  private readonly compute: Compute;
  private readonly queue: PQueue;
  private readonly idle = new Set<PooledThread>();
  private readonly closing = new AbortController();
  private readonly coreTasks = new Map<string, () => Promise<CoreTask<never, unknown>>>();

  constructor(compute: Compute | undefined) {
    this.compute = compute ?? onCallingThread(this.coreTasks);
    this.threads = this.compute.threads;
    this.queue = new PQueue({ concurrency: this.threads });
  }

  readonly run: RunTask = async (task, input, options = {}) => {
    let request: TaskRequest;
    if (typeof task === 'function') request = { source: String(task), input };
    else if (typeof task?.run === 'function') {
      request = { name: task.name, input };
      this.coreTasks.set(task.name, async () => task);
    } else throw new ChardError(msg('task-not-function', 'What is to be computed must be a function.'));
    const signal = eitherSignal(this.closing.signal, options.signal);
    return this.queue.add(() => this.send(request, { ...options, signal }), { signal }) as Promise<never>;
  };

  close(): void {
    this.closing.abort();
    this.endIdle();
  }

  /** Gives their memory back at once. */
  endIdle(): void {
    for (const pooled of this.idle) this.end(pooled);
  }

  private async send(request: TaskRequest, options: ComputeOptions & { signal: AbortSignal }): Promise<unknown> {
    const { signal, onProgress, transfer = [] } = options;
    const pooled = this.take();
    let abort!: () => void;
    try {
      const result = await new Promise((resolve, reject) => {
        abort = () => reject(signal.reason);
        signal.addEventListener('abort', abort);
        pooled.listener = {
          message(data) {
            const reply = data as TaskReply;
            if ('result' in reply) return resolve(reply.result);
            if ('failure' in reply) return reject(new ChardError(reply.failure));
            try {
              onProgress?.(reply.progress);
            } catch (cause) {
              reject(cause);
            }
          },
          crash(cause) {
            const reason = reasonOf(cause);
            reject(new ChardError(msg('thread-crashed', 'A computing thread stopped: {reason}', { reason })));
          },
        };
        try {
          pooled.thread.post(request, transfer);
        } catch (cause) {
          reject(new ChardError(copyFailure(cause), { cause }));
        }
      });
      this.release(pooled);
      return result;
    } catch (cause) {
      // Also after a plain failure, which may have left a WebAssembly instance broken.
      this.end(pooled);
      throw cause;
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  private take(): PooledThread {
    const [rested] = this.idle;
    const pooled: PooledThread = rested ?? {
      thread: this.compute.start({
        message: (data) => pooled.listener?.message(data),
        crash: (cause) => (pooled.listener ? pooled.listener.crash(cause) : this.end(pooled)),
      }),
    };
    this.idle.delete(pooled);
    clearTimeout(pooled.idleTimer);
    pooled.thread.setIdle(false);
    return pooled;
  }

  private release(pooled: PooledThread): void {
    if (this.closing.signal.aborted) return this.end(pooled);
    pooled.listener = undefined;
    pooled.thread.setIdle(true);
    pooled.idleTimer = setTimeout(() => this.end(pooled), IDLE_LIMIT);
    // A browser's timer is a number.
    pooled.idleTimer.unref?.();
    this.idle.add(pooled);
  }

  private end(pooled: PooledThread): void {
    this.idle.delete(pooled);
    clearTimeout(pooled.idleTimer);
    pooled.listener = undefined;
    pooled.thread.end();
  }
}

/** Copies and compiles as a thread would, so that a task behaves the same. It cannot be stopped while it computes. */
function onCallingThread(coreTasks: CoreTasks): Compute {
  return {
    threads: 1,
    start(listener) {
      const serve = serveTasks((reply, transfer) => listener.message(structuredClone(reply, { transfer })), coreTasks);
      return {
        post: (request, transfer) => void serve(structuredClone(request, { transfer: [...transfer] }) as TaskRequest),
        setIdle() {},
        end() {},
      };
    },
  };
}
