import type { Message, Text } from '../i18n/message.js';
import type { Progress, Watch } from '../util/progress.js';

/** What a task is handed beside its input. */
export interface TaskTools {
  onProgress(progress: Progress): void;
  /** Names buffers of the result that are to be moved back instead of copied. */
  transfer(...buffers: Transferable[]): void;
  /** @internal Under Node: names the program that the task is running, if any, so that it ends with the thread. */
  ownProgram?: (pid: number | undefined) => void;
}

/** Heavy work. Its input and result must be data that `structuredClone` can copy. */
export type TaskFunction<Input, Output> = (input: Input, tools: TaskTools) => Output | Promise<Output>;

/**
 * One of Chard's own tasks: the default export of a file `NAME.task.ts` anywhere under src/. Threads load that file by
 * its name, so it may import what it needs.
 */
export interface CoreTask<Input, Output> {
  readonly name: string;
  readonly run: TaskFunction<Input, Output>;
}

/** A plain function travels as source text, so it can use nothing but its arguments and the globals. */
export type Task<Input, Output> = TaskFunction<Input, Output> | CoreTask<Input, Output>;

export interface ComputeOptions extends Pick<Watch, 'onProgress' | 'signal'> {
  /** Buffers of the input that are to be moved instead of copied. The caller can no longer use them. */
  transfer?: readonly Transferable[];
}

/** Runs a task on another thread. When cancelled, it ends that thread and throws the signal's reason. */
export type RunTask = <Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  options?: ComputeOptions,
) => Promise<Output>;

/** What a job's work is handed. */
export interface JobWatch extends Required<Watch> {
  /** No task starts, and no result is given, while the job is paused. */
  compute: RunTask;
}

/** A running job, as plain data. */
export interface JobState extends Progress {
  id: number;
  label: Message;
  status: 'running' | 'paused' | 'cancelling';
  /** True once the work has reached a checkpoint. Work that has none cannot be paused. */
  pausable: boolean;
  /** Unknown until there is a total and a pace. */
  secondsLeft?: number;
  /** The plugin that started it. */
  owner?: string;
}

export interface JobOptions {
  /** Cancels the job too. */
  signal?: AbortSignal;
  owner?: string;
}

/** Long work. Jobs run side by side, and beside searches and edits. */
export interface Jobs {
  /** Starts `work` at once, and gives what it gives or throws. */
  run<Result>(label: Text, work: (watch: JobWatch) => Promise<Result>, options?: JobOptions): Promise<Result>;
  /** For computing that is no part of a job. */
  readonly compute: RunTask;
  /** Oldest first. */
  list(): JobState[];
  /** Hears that a job began, ended or changed its status, and with `'progress'` that one got further. */
  onChange(listener: (change: 'status' | 'progress') => void): () => void;
  /** These three pass over a job that has ended. */
  pause(id: number): void;
  resume(id: number): void;
  cancel(id: number): void;
  /** Resolves once no job runs. */
  idle(): Promise<void>;
  /** Keeps an owner's jobs running. At its last release `signal` aborts, and they are cancelled and waited for. */
  hold(owner: string): { signal: AbortSignal; release(): Promise<void> };
  /** Cancels every job, refuses new ones, and resolves once none runs. */
  close(): Promise<void>;
}
