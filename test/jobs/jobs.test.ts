import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { followJobs } from '../../src/commands/shell/job-status.js';
import { createJobs, type Jobs, type JobWatch } from '../../src/jobs/jobs.js';

/** A job that runs until it is cancelled, with its watch in the test's hands. */
function begin(jobs: Jobs, label = 'Working', owner?: string) {
  let watch!: JobWatch;
  const ended = jobs.run(label, (given) => once((watch = given).signal, 'abort'), { owner });
  return { ...watch, ended, id: jobs.list().at(-1)!.id };
}

it('runs jobs side by side, and one that fails leaves the others', async () => {
  const jobs = createJobs({});
  const long = begin(jobs, 'Long');
  await expect(jobs.run('Broken', () => Promise.reject(new Error('broken')))).rejects.toThrow('broken');
  expect(await jobs.run('Quick', async () => jobs.list().map(({ label }) => label.message))).toEqual(['Long', 'Quick']);
  jobs.cancel(long.id);
  expect(jobs.list()).toMatchObject([{ status: 'cancelling' }]);
  await jobs.idle();
  expect(jobs.list()).toEqual([]);
});

it('pauses only work that has checkpoints, and holds its tasks too', async () => {
  const jobs = createJobs({});
  const { id, checkpoint, compute } = begin(jobs);
  jobs.pause(id);
  expect(jobs.list()).toMatchObject([{ status: 'running', pausable: false }]);
  await checkpoint();
  jobs.pause(id);
  const passed = vi.fn();
  const waiting = [
    checkpoint().then(passed),
    compute((n, tools) => tools.onProgress({ done: n }), 1, { onProgress: passed }),
  ];
  await jobs.compute(() => 0, 0);
  await nextTurn();
  expect([passed.mock.calls, jobs.list()]).toMatchObject([[], [{ status: 'paused' }]]);
  jobs.resume(id);
  await Promise.all(waiting);
  expect(passed).toHaveBeenCalledTimes(2);
});

it('closes with a job paused, and then starts none', async () => {
  const jobs = createJobs({});
  const running = jobs.run('Looping', async ({ checkpoint, signal }) => {
    while (!signal.aborted) await checkpoint();
    return 'stopped';
  });
  jobs.pause(jobs.list()[0]!.id);
  await jobs.close();
  expect(await running).toBe('stopped');
  await expect(jobs.run('Late', async () => 0)).rejects.toMatchObject({ code: 'library-closing' });
});

it('lets other work in once the thread has been held for a while', async () => {
  let now = 0;
  let hasRun = false;
  const { checkpoint } = begin(createJobs({}, () => now));
  setImmediate(() => (hasRun = true));
  await checkpoint();
  expect(hasRun).toBe(false);
  now += 20;
  await checkpoint();
  expect(hasRun).toBe(true);
});

describe('time left', () => {
  function setUp() {
    const clock = { now: 0 };
    const jobs = createJobs({}, () => clock.now);
    const job = begin(jobs);
    const step = (milliseconds: number, done: number, total = 100): number | undefined => {
      clock.now += milliseconds;
      job.onProgress({ done, total });
      return jobs.list()[0]!.secondsLeft;
    };
    return { jobs, job, clock, step };
  }

  it('waits for a pace, does not count a pause, and starts anew with a new phase', async () => {
    const { jobs, job, clock, step } = setUp();
    await job.checkpoint();
    expect([step(0, 0), step(1000, 1), step(1000, 2), step(1000, 3)]).toEqual([undefined, undefined, 98, 97]);
    jobs.pause(job.id);
    clock.now += 3_600_000;
    expect(jobs.list()[0]!.secondsLeft).toBe(97);
    jobs.resume(job.id);
    expect([step(1000, 4), step(0, 0, 10), step(2000, 1, 10)]).toEqual([96, undefined, 18]);
  });

  it.each([50, 1500])('does not take a jump in the first %i ms for the pace', (jump) => {
    const { step } = setUp();
    step(0, 0, 600);
    step(jump, 300, 600);
    for (const waves of [1, 2, 3]) expect(step(3000, 300 + 30 * waves, 600)).toBeCloseTo(30 - 3 * waves, -0.5);
  });

  it('follows a lasting change of pace, but not one slow piece', () => {
    const { step } = setUp();
    let done = 0;
    const steps = (count: number, size: number) =>
      Array.from({ length: count }, () => step(1000, (done += size), 1000)).at(-1);
    expect(steps(10, 1)).toBe(990);
    expect(steps(6, 10)).toBe(93);
    expect(step(8000, ++done, 1000)).toBeLessThan(250);
  });

  it('stays steady when pieces take unequal times', () => {
    const { step } = setUp();
    const figures = Array.from({ length: 90 }, (_, done) => step(done % 3 ? 100 : 2800, done)).slice(20);
    for (const [i, figure] of figures.entries()) expect(Math.abs(figure! - (80 - i))).toBeLessThanOrEqual(5);
  });
});

it("shows jobs on the terminal's status line, and cancels them at Ctrl+C", async () => {
  vi.useFakeTimers();
  const jobs = createJobs({}, () => Date.now());
  const lines: string[] = [];
  const stop = new AbortController();
  followJobs(jobs, { status: (line) => void lines.push(line) }, stop.signal);
  const { onProgress } = begin(jobs, 'Analysing');
  onProgress({ done: 0, total: 100 });
  vi.advanceTimersByTime(4200);
  onProgress({ done: 1, total: 100, current: 'a.flac' });
  stop.abort();
  await jobs.idle();
  vi.useRealTimers();
  expect(lines.slice(-2)).toEqual(['Analysing: 1 of 100, 7 min left  a.flac', '']);
});
