import { expect, it } from 'vitest';
import { analyse } from '../../src/operations/audio/analyse.js';
import type { AnalyseOptions, Analysis } from '../../src/operations/audio/types.js';
import { runJob } from '../../src/operations/job.js';
import { audioBytes } from '../support/audio.js';
import { command } from '../support/command.js';
import { testSession } from '../support/session.js';

const TITLES = ['a', 'b', 'c'];

async function sessionWith(folder: string, config = '') {
  const files: Record<string, Uint8Array> = {};
  for (const title of TITLES)
    files[`${folder}/${title}.flac`] = await audioBytes('flac', { title, album: 'Day', artist: 'Ana' });
  const session = await testSession({ files, config });
  const threads = session.host.compute!;
  const start = threads.start.bind(threads);
  /** The analysers of each decoding pass. */
  const passes: string[][] = [];
  threads.start = (listener) => {
    const thread = start(listener);
    const post: typeof thread.post = (message, transfer) => {
      passes.push(Object.keys((message as { input: { wanted: object } }).input.wanted).sort());
      thread.post(message, transfer);
    };
    return { ...thread, post };
  };
  const column = (field: string) => session.library.items('title+').map((item) => item.get(field) ?? '');
  const run = (analyses: Analysis[], options: AnalyseOptions = {}, signal?: AbortSignal) =>
    runJob(
      session,
      'Analysing',
      (job) => analyse(session, job, analyses, { tracks: session.library.ids('item', 'title+'), ...options }),
      { signal },
    );
  if (!config) await command(session, 'scan');
  return Object.assign(session, { passes, column, run });
}

const counting: Analysis = {
  wants: ({ values }) => (values.frames ? undefined : { samples: {} }),
  store: ({ tracks }) => ({ tracks: tracks.map(({ results }) => results.samples && { frames: 'counted' }) }),
};
const judging: Analysis = {
  wants: ({ values }) => (values.faults ? undefined : { damage: {} }),
  store: ({ tracks }) => ({
    tracks: tracks.map(() => ({ faults: 'none' })),
    album: { judged: `${tracks.length} tracks` },
  }),
};

it('decodes a file once for all analyses, and one undo takes all back', async () => {
  const session = await sessionWith('Day');
  const { result } = await session.run([counting, judging], { albums: session.library.ids('album') });
  expect([result, session.passes]).toEqual([{ heard: 3, failed: 0 }, Array(3).fill(['damage', 'samples'])]);
  expect([session.column('frames'), session.library.albums()[0]!.get('judged')]).toEqual([
    Array(3).fill('counted'),
    '3 tracks',
  ]);
  await session.changes.undo();
  expect([...session.column('frames'), ...session.column('faults')].join('')).toBe('');
});

it('keeps what was heard before a cancel, and then does only the rest', async () => {
  const session = await sessionWith('Day');
  const stop = new AbortController();
  const { files } = session.host;
  const open = files.open.bind(files);
  files.open = async (path) => {
    if (path.endsWith('c.flac') && !stop.signal.aborted) {
      await expect.poll(() => session.column('frames')[1], { timeout: 60_000 }).toBe('counted');
      stop.abort();
    }
    return open(path);
  };
  expect(await session.run([counting], { threads: 1 }, stop.signal)).toMatchObject({ cancelled: true, problems: [] });
  expect(session.column('frames')).toEqual(['counted', 'counted', '']);
  expect((await session.run([counting])).result).toEqual({ heard: 1, failed: 0 });
  expect(await session.run([counting])).toMatchObject({ result: { heard: 0 }, batch: undefined });
});

it('names a file that is no audio or is gone, and goes on', async () => {
  const session = await sessionWith('Day');
  const { files } = session.host;
  await files.write('Day/a.flac', new Blob(['junk']), (await files.stat('Day/a.flac'))!);
  await files.remove('Day/b.flac');
  const { notes } = await session.run([counting]);
  expect(notes.map(({ path, code }) => `${path} ${code}`)).toEqual([
    'Day/a.flac audio-undecodable',
    'Day/b.flac missing',
  ]);
  expect(session.column('frames')).toEqual(['', '', 'counted']);
});

it('leaves a value that the user sets meanwhile', async () => {
  const session = await sessionWith('Day');
  const store: Analysis['store'] = async (group) => {
    if (group.tracks[0]!.values.title === 'b') await command(session, 'modify -y -W -M title:b frames=mine');
    return counting.store!(group);
  };
  await session.run([{ ...counting, store }]);
  expect(session.column('frames')).toEqual(['counted', 'mine', 'counted']);
});

it('decodes an imported file once for all plugins', async () => {
  const session = await sessionWith('in', 'plugins: replaygain keyfinder badfiles\nbadfiles: {check_on_import: yes}');
  await command(session, 'import -A in');
  expect(session.passes).toEqual(Array(3).fill(['damage', 'key', 'loudness']));
  expect(session.column('rg_track_peak').every(Boolean)).toBe(true);
});
