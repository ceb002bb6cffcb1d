import type { RunTask } from '../../src/jobs/types.js';

/** Self-contained, so that the browser tests can run its source inside a plugin. */
export async function exerciseCompute(compute: RunTask, hasThreads: boolean): Promise<Record<string, unknown>> {
  const failureOf = (task: Promise<unknown>): Promise<string> =>
    task.then(
      () => 'none',
      (cause: Error & { code: unknown }) => (typeof cause.code === 'string' ? cause.code : cause.name),
    );
  const seen: Record<string, unknown> = {};
  const outer = Math.random();
  const holder = {
    async double(value: number) {
      return value * 2;
    },
  };
  seen.results = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((value) => compute((n) => n * n, value)));
  seen.method = await compute(holder.double, 4);
  const list = [1];
  seen.copied = [await compute((own) => (own.push(2), own), list), list];

  const bytes = new Uint8Array([6]);
  const back = await compute((own, { transfer }) => (own[0]!++, transfer(own.buffer), own), bytes, {
    transfer: [bytes.buffer],
  });
  seen.transferred = [bytes.length, back[0]];
  await compute((total, { onProgress }) => [1, 2, 3].forEach((done) => onProgress({ done, total })), 3, {
    onProgress: ({ done }) => (seen.progress = done),
  });
  seen.thrown = await compute(() => Promise.reject(new Error('no good')), 0).catch(({ message }) => message);
  seen.failures = [
    await failureOf(compute(() => outer, 0)),
    await failureOf(compute(Math.abs, 0)),
    await failureOf(
      compute(
        () => 0,
        () => 0,
      ),
    ),
    await failureOf(compute(() => () => 0, 0)),
    await failureOf(compute(() => 0, 0, { signal: AbortSignal.abort() })),
  ];
  if (!hasThreads) return seen;

  const stop = new AbortController();
  let began!: () => void;
  const looping = new Promise<void>((resolve) => (began = resolve));
  const endless = failureOf(
    compute(
      (_, { onProgress }) => {
        for (;;) onProgress({ done: 0 });
      },
      0,
      { signal: stop.signal, onProgress: () => began() },
    ),
  );
  await looping;
  seen.besideEndless = await compute((n) => n + 1, 1);
  const crash = () => new Promise(() => setTimeout(() => JSON.parse('{')));
  seen.crashed = await failureOf(compute(crash, 0));
  stop.abort();
  seen.endless = await endless;
  seen.afterwards = await compute((n) => n + 1, 2);
  return seen;
}

export const computeContract = (hasThreads: boolean): Record<string, unknown> => ({
  results: [1, 4, 9, 16, 25, 36, 49, 64, 81, 100],
  method: 8,
  copied: [[1, 2], [1]],
  transferred: [0, 7],
  progress: 3,
  thrown: 'no good',
  failures: ['task-outer-variable', 'task-without-source', 'task-not-data', 'task-not-data', 'AbortError'],
  ...(hasThreads && { besideEndless: 2, crashed: 'thread-crashed', endless: 'AbortError', afterwards: 3 }),
});
