import { StalePlanError } from '../changes/errors.js';
import type { Note, Outcome, Plan, Problem } from '../changes/types.js';
import { msg, type Message, type Text } from '../i18n/message.js';
import type { JobOptions, JobWatch } from '../jobs/types.js';
import { ChardError, reasonOf } from '../util/errors.js';
import type { Watch } from '../util/progress.js';
import type { OperationContext } from './context.js';

/** What the work of a job is handed. It is a `Watch`, so it can be passed on to planners. */
export interface Job extends JobWatch {
  /**
   * Commits a piece to the job's one batch. Throws once the job is cancelled. An edit made since the plan keeps
   * its values; given a function, the piece is planned again instead.
   */
  apply(plan: Plan | Promise<Plan> | (() => Plan | Promise<Plan>), watch?: Pick<Watch, 'onProgress'>): Promise<Outcome>;
}

/** How a job ended. What it committed stays, however it ended. */
export interface JobOutcome<Result = unknown> extends Outcome {
  /** What the work gave, if it got to its end. */
  result?: Result;
  /** Why the work threw, unless it was cancelled. It is also the last of `problems`. */
  failure?: Message;
  /** Those of its plans. */
  notes: Note[];
}

const PLANNING_TRIES = 3;
/** How long a plugin's work has to end once it is cancelled, in milliseconds. It is then left behind. */
const PLUGIN_GRACE = 5000;

/** Runs long work that changes the library in pieces. One undo takes back all of them, with the `batch` that they join. Never throws. */
export async function runJob<Result>(
  { jobs, changes }: Pick<OperationContext, 'jobs' | 'changes'>,
  label: Text,
  work: (job: Job) => Result | Promise<Result>,
  options: JobOptions & { batch?: number } = {},
): Promise<JobOutcome<Result>> {
  const outcome: JobOutcome<Result> = { done: 0, problems: [], notes: [], cancelled: false };
  const pieceProblems: Problem[][] = [];
  const pieceNotes: Note[][] = [];
  let signal = options.signal;

  async function perform(watch: JobWatch): Promise<void> {
    const { checkpoint } = watch;
    const batch = changes.begin(label, { batch: options.batch });
    const pieces = new Set<Promise<unknown>>();
    let isOver = false;
    signal = watch.signal;

    async function commit(...[source, progress]: Parameters<Job['apply']>): Promise<Outcome> {
      for (let tries = 1; ; tries++) {
        // A plan that is already made would go stale during a pause, so it is committed first.
        if (typeof source === 'function') await checkpoint();
        watch.signal.throwIfAborted();
        const plan = await (typeof source === 'function' ? source() : source);
        watch.signal.throwIfAborted();
        if (isOver) throw new ChardError(msg('job-over', 'This job has ended, so it can change nothing more.'));
        const strict = typeof source === 'function' && tries < PLANNING_TRIES;
        const applying = batch.apply(plan, {
          signal: watch.signal,
          checkpoint,
          onProgress: progress?.onProgress,
          strict,
        });
        pieces.add(applying);
        try {
          const piece = await applying;
          outcome.batch = piece.batch ?? outcome.batch;
          outcome.done += piece.done;
          pieceProblems.push(piece.problems);
          pieceNotes.push(plan.notes ?? []);
          return piece;
        } catch (cause) {
          if (!strict || !(cause instanceof StalePlanError)) throw cause;
        } finally {
          pieces.delete(applying);
        }
      }
    }

    const apply: Job['apply'] = async (plan, progress) => {
      const piece = await commit(plan, progress);
      await checkpoint();
      return piece;
    };
    try {
      const working = Promise.resolve(work({ ...watch, apply }));
      outcome.result = await (options.owner === undefined ? working : withinGrace(working, watch.signal));
    } finally {
      isOver = true;
      await Promise.allSettled(pieces);
      outcome.batch = await batch.end();
    }
  }

  try {
    await jobs.run(label, perform, options);
  } catch (cause) {
    if (!signal?.aborted || !isCancellation(cause, signal)) outcome.failure = reasonOf(cause);
  }
  const problems = [...pieceProblems.flat(), ...(outcome.failure ? [outcome.failure] : [])];
  return { ...outcome, problems, notes: pieceNotes.flat(), cancelled: signal?.aborted ?? false };
}

const isCancellation = (cause: unknown, signal: AbortSignal): boolean =>
  cause === signal.reason || (cause instanceof Error && cause.name === 'AbortError');

/** So that work which ignores its signal cannot keep the library from closing. */
function withinGrace<Result>(working: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const giveUpSoon = (): void => void (timer = setTimeout(() => reject(signal.reason), PLUGIN_GRACE));
    if (signal.aborted) giveUpSoon();
    else signal.addEventListener('abort', giveUpSoon);
    working.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUpSoon);
    });
  });
}
