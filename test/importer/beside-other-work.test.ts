import { describe, expect, it } from 'vitest';
import { canResume } from '../../src/importer/memory.js';
import { startImport } from '../../src/importer/start-import.js';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import type { Plugin } from '../../src/plugins/api/index.js';
import { coverImage } from '../support/audio.js';
import { album, harbour, HARBOUR_PATHS, pathsIn, setUp, windfall } from './support.js';

const AS_IS = { autotag: false };

/** Two albums, and a source that keeps its first search waiting until `answer` is called. */
async function withSlowSource() {
  const searched: string[] = [];
  let [asked, answer] = [(): void => undefined, (): void => undefined];
  const [isAsked, isAnswered] = [
    new Promise<void>((done) => (asked = done)),
    new Promise<void>((done) => (answer = done)),
  ];
  const slow: Plugin['setup'] = ({ add }) =>
    add.metadataSource({
      name: 'Slow',
      async searchAlbums({ album }) {
        searched.push(album);
        asked();
        await isAnswered;
        return [];
      },
    });
  const world = await setUp({
    incoming: { ...(await harbour()), ...(await windfall()) },
    builtIn: '',
    plugins: { slow },
  });
  const run = await startImport(world.session, { source: world.source, paths: [''] });
  await isAsked;
  const { jobs } = world.session;
  return { run, jobs, id: jobs.list()[0]!.id, searched, answer };
}

describe('look-ups', () => {
  it('wait while their job is paused', async () => {
    const { run, jobs, id, searched, answer } = await withSlowSource();
    jobs.pause(id);
    answer();
    await run.ready(run.entries[0]!);
    await run.decide(run.entries[0]!, { action: 'asis' });
    await run.commit();
    expect([searched, run.entries.map(({ state }) => state)]).toEqual([['Harbour Lights'], ['imported', 'waiting']]);
    jobs.resume(id);
    await run.advance();
    expect(searched).toEqual(['Harbour Lights', 'Windfall']);
  });

  it('can be tried again after their job is cancelled', async () => {
    const { run, jobs, id, answer } = await withSlowSource();
    jobs.cancel(id);
    answer();
    await run.advance();
    const stopped = { state: 'asking', failures: [{ code: 'look-up-stopped' }] };
    expect(run.entries).toMatchObject([stopped, stopped]);
    run.retry();
    await run.advance();
    expect(run.entries.map(({ failures }) => failures)).toEqual([[], []]);
  });

  it('end with the import, also while paused', async () => {
    const { run, jobs, id, answer } = await withSlowSource();
    jobs.pause(id);
    answer();
    await run.close();
    expect(jobs.list()).toEqual([]);
  });
});

describe('an import that waits for the user', () => {
  it('can be undone meanwhile, and go on', async () => {
    const { start, session, shown } = await setUp({ incoming: { ...(await harbour()), ...(await windfall()) } });
    const run = await start(AS_IS);
    await run.commit(run.entries.slice(0, 1));
    await session.changes.undo();
    await run.commit();
    expect(shown('$album')).toEqual(['Windfall', 'Windfall']);
  });

  it('is one batch around an edit', async () => {
    const { start, session, library } = await setUp({ incoming: { ...(await harbour()), ...(await windfall()) } });
    const { changes } = session;
    const run = await start(AS_IS);
    await run.commit(run.entries.slice(0, 1));
    await changes.apply(await changes.planEdit([library.editing('item', library.ids('item')[0]!, { rating: '5' })]));
    await run.commit();
    expect(changes.history()).toHaveLength(2);
    await changes.undo(run.batch);
    expect(library.count('item')).toBe(0);
  });

  it('takes over the files that a scan has added since it read them', async () => {
    const { session, files, library } = await setUp();
    for (const [path, bytes] of Object.entries(await harbour('dropped')))
      await files.write(path, new Blob([bytes as BlobPart]));
    const run = await startImport(session, { paths: ['dropped'], options: { ...AS_IS, move: true } });
    await run.advance();
    await scanFolder(session, {});
    expect(library.count('item')).toBe(3);
    expect((await run.commit()).problems).toEqual([]);
    expect([library.items().map(({ path }) => path), library.count('album')]).toEqual([HARBOUR_PATHS, 1]);
  });

  it('is resumed from the records of the first release', async () => {
    const { session, source, library, start } = await setUp({
      incoming: { ...(await harbour()), ...(await windfall()) },
    });
    const first = await start({ ...AS_IS, resume: false });
    await first.commit(first.entries.slice(0, 1));
    const key = JSON.stringify([source.name, '']);
    const { tracks } = first.entries[1]!.task;
    library.records('imports').set(key, { options: AS_IS, label: 'Import 1 album', after: 0 });
    library.records('import-answers').set(key + JSON.stringify(['album', 2, tracks[0]!.path]), {
      decision: { action: 'skip' },
      paths: tracks.map(({ path, version }) => `${version.size} ${path}`),
    });
    expect(canResume(session, { source, paths: [''] })).toBe(true);
    const run = await start({ ...AS_IS, resume: true });
    expect([run.batch, run.setup.passedOver, run.entries.map(({ state }) => state)]).toEqual([
      first.batch,
      3,
      ['skipped'],
    ]);
  });
});

it('keeps an edit that is made while the import is being committed', async () => {
  const titles = Array.from({ length: 40 }, (_, n) => `t${n}`);
  const { session, library } = await setUp({ music: await album('x', 'Vane', 'Box', titles), builtIn: '' });
  const { changes } = session;
  const options = { ...AS_IS, set_fields: { comments: 'imported' } };
  const run = await startImport(session, { items: library.ids('item'), options });
  await run.advance();
  const edited = library.ids('item').at(-1)!;
  let editing: Promise<unknown> | undefined;
  async function checkpoint(): Promise<void> {
    if (!changes.history()[0]?.running) return;
    await (editing ??= changes
      .planEdit([library.editing('item', edited, { rating: '5' })])
      .then((plan) => changes.apply(plan)));
  }
  const { batch } = await run.commit(run.entries, { checkpoint });
  expect([editing, batch?.running]).toEqual([expect.any(Promise), false]);
  expect(library.items('comments:imported')).toHaveLength(40);
  await changes.undo(batch!.id);
  expect([library.items('comments:imported'), library.item(edited)?.get('rating')]).toEqual([[], '5']);
});

it('puts the cover above the disc folders that the path format makes', async () => {
  const incoming = {
    ...(await album('box/CD1', 'Vane', 'Box', ['a'], { disc: 1 })),
    ...(await album('box/CD2', 'Vane', 'Box', ['b'], { disc: 2 })),
    'box/front.png': coverImage(1),
  };
  const { importAll, files } = await setUp({
    incoming,
    builtIn: 'fetchart',
    config: 'paths: {default: $album/CD$disc/$title}',
  });
  await importAll(AS_IS);
  expect(await pathsIn(files)).toEqual(['Box/CD01/a.mp3', 'Box/CD02/b.mp3', 'Box/cover.png']);
});
