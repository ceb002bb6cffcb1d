import { once } from 'node:events';
import { expect, it } from 'vitest';
import { Jobs } from '../../../src/hosts/browser/jobs.js';

it('runs one job at a time, and a failure does not hold up the next', async () => {
  const shown: (string | undefined)[] = [];
  const jobs = new Jobs((job) => shown.push(job?.label));
  const first = jobs.run('first', () => Promise.reject(new Error('broken')));
  const second = jobs.run('second', async () => 2);
  await expect(first).rejects.toThrow('broken');
  expect(await second).toBe(2);
  expect(shown).toEqual(['first', undefined, 'second', undefined]);
  expect(jobs.isIdle).toBe(true);
});

it('stops the running job and never starts a waiting one when the library closes', async () => {
  const jobs = new Jobs(() => undefined);
  const running = jobs.run('running', ({ signal }) => once(signal, 'abort').then(() => 'stopped'));
  const waiting = jobs.run('waiting', async () => 'started');
  await Promise.resolve();
  await jobs.stopAll();
  expect(await running).toBe('stopped');
  await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
});
