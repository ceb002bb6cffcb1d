import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { createNodeCompute } from '../../src/hosts/node/compute.js';
import { Pool } from '../../src/jobs/pool.js';
import { serveTasks } from '../../src/jobs/thread.js';
import type { CoreTask } from '../../src/jobs/types.js';
import type { Compute } from '../../src/platform/compute.js';
import { computeContract, exerciseCompute } from '../support/compute-contract.js';

afterEach(() => void vi.useRealTimers());

function poolOn(compute?: Compute): Pool {
  const pool = new Pool(compute);
  onTestFinished(() => pool.close());
  return pool;
}

it.each([
  ['worker_threads', createNodeCompute()],
  ['the calling thread', undefined],
])('keeps the contract on %s', async (_, compute) => {
  const hasThreads = compute !== undefined;
  expect(await exerciseCompute(poolOn(compute).run, hasThreads)).toEqual(computeContract(hasThreads));
});

it('fails only the task whose thread exits', async () => {
  const { run } = poolOn(createNodeCompute());
  const outcomes = await Promise.allSettled([run(() => process.exit(3), 0), run((n) => n, 1), run((n) => n, 2)]);
  expect(outcomes).toMatchObject([{ reason: { code: 'thread-crashed' } }, { value: 1 }, { value: 2 }]);
});

const factor = 3;
const triple: CoreTask<number, number> = { name: 'triple', run: (n) => n * factor };

it("starts a thread on first use, finds the core's task on it by name, and ends it when idle", async () => {
  vi.useFakeTimers();
  const events: string[] = [];
  const { run } = poolOn({
    threads: 2,
    start(listener) {
      events.push('start');
      const serve = serveTasks(listener.message, new Map([['triple', async () => triple]]));
      return {
        post: (request) => void serve(structuredClone(request) as never),
        setIdle: (isIdle) => void events.push(isIdle ? 'idle' : 'busy'),
        end: () => void events.push('end'),
      };
    },
  });
  expect(events).toEqual([]);
  expect([await run(triple, 1), await run(triple, 2)]).toEqual([3, 6]);
  await vi.runAllTimersAsync();
  expect(events).toEqual(['start', 'busy', 'idle', 'busy', 'idle', 'end']);
});

it("runs the core's task where there are no threads, and names one that has no file", async () => {
  expect(await poolOn().run(triple, 2)).toBe(6);
  await expect(poolOn(createNodeCompute()).run(triple, 2)).rejects.toThrow('no file named triple.task.ts');
});
