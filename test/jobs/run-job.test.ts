import { once } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Plan } from '../../src/changes/types.js';
import { readConfig } from '../../src/config/config.js';
import { runJob, type Job } from '../../src/operations/job.js';
import type { PluginContext } from '../../src/plugins/api/index.js';
import type { Session } from '../../src/session/types.js';
import { sessionWith } from '../plugins/support.js';
import { testSession } from '../support/session.js';

const tracks = ['A', 'B', 'C'].map((title) => ({ title }));
const setBpm = (
  { library, changes }: Pick<PluginContext | Session, 'library' | 'changes'>,
  id: number,
): Promise<Plan> => changes.planEdit([library.editing('item', id, { bpm: 120 })], { write: false, move: false });
const bpms = ({ library }: Session): unknown[] => [1, 2, 3].map((id) => library.item(id)!.get('bpm'));

describe('runJob', () => {
  it.each<[string, (job: Job, session: Session) => unknown, object]>([
    ['ends', () => 'result', { result: 'result', cancelled: false, problems: [] }],
    [
      'fails',
      () => Promise.reject(new Error('broken')),
      { failure: { message: 'broken' }, problems: [{ message: 'broken' }] },
    ],
    [
      'is cancelled',
      async (job, session) => {
        session.jobs.cancel(session.jobs.list()[0]!.id);
        await job.apply(await setBpm(session, 3));
      },
      { cancelled: true, problems: [] },
    ],
  ])('keeps the pieces of a job that %s, as one batch beside an edit', async (_, last, expected) => {
    const session = await testSession({ tracks });
    const { library, changes } = session;
    const outcome = await runJob(session, 'Counting', async (job) => {
      await job.apply(await setBpm(session, 1));
      await changes.apply(
        await changes.planEdit([library.editing('item', 1, { title: 'Edited' })], { write: false, move: false }),
      );
      await job.apply(() => setBpm(session, 2));
      return last(job, session);
    });
    expect(outcome).toMatchObject({ ...expected, batch: { label: 'Counting' } });
    expect([bpms(session), changes.history().length]).toEqual([[120, 120, 0], 2]);
    await changes.undo(outcome.batch!.id);
    expect([bpms(session), library.item(1)!.get('title')]).toEqual([[0, 0, 0], 'Edited']);
  });

  it('plans again from the values of an edit that came in between', async () => {
    const session = await testSession({ tracks });
    const { library, changes } = session;
    const setTitle = (title: string) =>
      changes.planEdit([library.editing('item', 1, { title })], { write: false, move: false });
    const { problems } = await runJob(session, 'Shouting', (job) =>
      job.apply(async () => {
        const title = library.item(1)!.get('title');
        const plan = await setTitle(`${title}!`);
        if (title === 'A') await changes.apply(await setTitle('Edited'));
        return plan;
      }),
    );
    expect([problems, library.item(1)!.get('title')]).toEqual([[], 'Edited!']);
  });

  it('plans again when a piece has gone stale, and refuses one that comes after the end', async () => {
    const session = await testSession({ tracks, files: { taken: 'x' } });
    const paths = ['taken', 'free'];
    const write = (): Plan => ({
      label: '',
      notes: [],
      steps: [{ kind: 'write', path: paths.shift()!, data: new Uint8Array(1) }],
    });
    const { result, problems } = await runJob(session, 'Writing', async (job) => (await job.apply(write), job));
    expect([problems, await session.host.files.stat('free')]).toMatchObject([[], { size: 1 }]);
    await expect(result!.apply(await setBpm(session, 1))).rejects.toMatchObject({ code: 'job-over' });
  });
});

describe('in a plugin', () => {
  async function setUp(fetch?: () => Promise<Response>) {
    const contexts: PluginContext[] = [];
    const session = await sessionWith(
      { mine: (context) => void contexts.push(context) },
      { tracks, host: fetch && { fetch } },
    );
    onTestFinished(() => void vi.useRealTimers());
    return { session, contexts, context: contexts[0]! };
  }

  it('a job outlives a config change, and is cancelled when the plugin is turned off', async () => {
    const { session, context } = await setUp();
    const running = context.job('Counting', async (job) => {
      await session.configure(readConfig('plugins: mine\nart_filename: front'));
      await job.apply(await setBpm(context, 1));
      void session.configure(readConfig(''));
      await once(job.signal, 'abort');
    });
    expect([await running, bpms(session), session.logs]).toMatchObject([{ cancelled: true }, [120, 0, 0], []]);
    expect(await context.job('Late', () => 0)).toMatchObject({ failure: { code: 'plugin-off' } });
  });

  it('a failure is logged, and work that ignores its signal does not keep the library open', async () => {
    const { session, context } = await setUp();
    await context.job('Counting', () => Promise.reject(new Error('broken')));
    expect(session.logs).toEqual(['error mine: Counting: broken']);
    vi.useFakeTimers();
    const deaf = context.job('Deaf', () => new Promise(() => {}));
    await Promise.all([session.jobs.close(), vi.runAllTimersAsync()]);
    expect(await deaf).toMatchObject({ cancelled: true, problems: [] });
  });

  it('endless computing holds no search', async () => {
    const { session, context } = await setUp();
    const stop = new AbortController();
    let found: unknown;
    const onProgress = (): void => {
      found = session.library.ids('item', 'title:B');
      stop.abort();
    };
    const spin = (job: Job) =>
      job.compute(
        (_, tools) => {
          for (;;) tools.onProgress({ done: 0 });
        },
        0,
        { onProgress },
      );
    expect(await context.job('Spinning', spin, { signal: stop.signal })).toMatchObject({
      cancelled: true,
      problems: [],
    });
    expect(found).toEqual(Uint32Array.of(2));
  });

  it('a rate limit survives a config change, and `fetch` fails as the standard one does', async () => {
    const times: number[] = [];
    const { session, contexts, context } = await setUp(async () => {
      if (times.push(performance.now()) > 2) throw new TypeError('Failed to fetch');
      return new Response('', { status: 404 });
    });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const url = 'http://127.0.0.1:1/';
    expect((await context.fetch(url, { rateLimit: { requests: 1, seconds: 5 } })).status).toBe(404);
    await session.configure(readConfig('plugins: mine'));
    await Promise.all([contexts[1]!.fetch(url), vi.runAllTimersAsync()]);
    expect(times[1]! - times[0]!).toBe(5000);
    await Promise.all([expect(context.fetch(url)).rejects.toBeInstanceOf(TypeError), vi.runAllTimersAsync()]);
  });
});
