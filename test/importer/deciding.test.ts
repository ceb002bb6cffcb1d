import { describe, expect, it } from 'vitest';
import { canResume } from '../../src/importer/memory.js';
import type { Plugin } from '../../src/plugins/api/index.js';
import { mbid } from '../support/musicbrainz.js';
import { album, harbour, pathsIn, setUp, sloppyHarbour, windfall } from './support.js';

const three = async () => ({
  ...(await windfall('1 strong')),
  ...(await sloppyHarbour('2 doubtful')),
  ...(await album('3 unknown', 'Vane', 'Demos', ['One'])),
});

describe('what needs no question', () => {
  it.each([
    [{}, ['accepted', 'asking', 'asking']],
    [{ timid: true }, ['asking', 'asking', 'asking']],
    [{ quiet: true }, ['accepted', 'skipped', 'skipped']],
    [{ quiet: true, quiet_fallback: 'asis' }, ['accepted', 'accepted', 'accepted']],
    [{ none_rec_action: 'skip' }, ['accepted', 'asking', 'skipped']],
    [{ none_rec_action: 'asis' }, ['accepted', 'asking', 'accepted']],
  ] as const)('%o', async (options, states) => {
    const run = await (await setUp({ incoming: await three() })).start(options);
    expect(run.entries.map(({ state }) => state)).toEqual(states);
  });

  it('never takes being offline for no match, and does not remember it as a skip', async () => {
    const { start, services, importAll } = await setUp({ incoming: await windfall() });
    services.offline = true;
    expect((await importAll({ quiet: true, quiet_fallback: 'asis', incremental: true })).states).toEqual(['postponed']);
    const run = await start({ none_rec_action: 'skip', incremental: true });
    expect(run.entries).toMatchObject([
      { state: 'asking', failures: [{ message: expect.stringMatching(/cannot be reached/) }] },
    ]);
    services.offline = false;
    run.retry();
    await run.advance();
    expect(run.entries).toMatchObject([{ state: 'accepted', failures: [] }]);
  });

  it('goes by the id in the tags, and searches only if that is not strong', async () => {
    const { start, services } = await setUp({ incoming: await harbour('x', { mb_albumid: mbid(1) }) });
    await start();
    expect(services.requests.map(({ pathname }) => pathname)).toEqual([`/ws/2/release/${mbid(1)}`]);
  });

  it('matches singletons', async () => {
    const { importAll, shown, library } = await setUp({ incoming: await windfall() });
    await importAll({ singletons: true });
    expect([shown('$mb_trackid'), library.count('album')]).toEqual([[mbid(35001), mbid(35002)], 0]);
  });
});

describe('remembering', () => {
  it('resumes with the earlier answers, in the same batch', async () => {
    const { start, session, source, services, library } = await setUp({ incoming: await three() });
    const first = await start();
    await first.commit();
    const doubtful = first.entries[1]!;
    await first.decide(doubtful, { action: 'apply', match: doubtful.task.proposal!.candidates[0]! });
    await first.close();
    expect(canResume(session, { source, paths: [''] })).toBe(true);

    services.offline = true;
    const second = await start({ resume: true });
    expect([second.setup.passedOver, ...second.entries.map(({ state }) => state)]).toEqual([2, 'accepted', 'asking']);
    await second.decide(second.entries[1]!, { action: 'skip' });
    await second.commit();
    await second.close();
    expect([library.count('item'), session.changes.history().length]).toEqual([5, 1]);
    expect(canResume(session, { source, paths: [''] })).toBe(false);
  });

  it('finishes a commit that was cut short', async () => {
    const titles = Array.from({ length: 300 }, (_, i) => `Take ${i}`);
    const { start, importAll, files, library } = await setUp({ incoming: await album('x', 'Vane', 'Takes', titles) });
    const run = await start({ autotag: false });
    const stop = new AbortController();
    const outcome = await run.commit(undefined, {
      signal: stop.signal,
      onProgress: ({ done }) => done && stop.abort(),
    });
    await run.close();
    expect(outcome.cancelled).toBe(true);
    expect(library.count('item')).toBeLessThan(300);
    await importAll({ autotag: false, resume: true });
    expect([library.count('item'), library.count('album'), (await pathsIn(files)).length]).toEqual([300, 1, 300]);
  });

  it.each([
    [false, 0],
    [true, 2],
  ])('incremental, with incremental_skip_later %s, offers %i again', async (incremental_skip_later, count) => {
    const { importAll, session } = await setUp({ incoming: await three() });
    const options = { incremental: true, incremental_skip_later, quiet: true };
    await importAll(options);
    expect((await importAll(options)).states).toHaveLength(count);
    await session.changes.undo();
    expect((await importAll(options)).states).toContain('imported');
  });

  it("adds to the log in beets' format", async () => {
    const { importAll, files } = await setUp({ incoming: await three() });
    await importAll({ quiet: true, log: 'import.log' });
    await importAll({ quiet: true, quiet_fallback: 'asis', log: 'import.log' });
    const lines = (await (await files.open('import.log')).text()).replace(/(started) .*/g, '$1').split('\n');
    expect(lines).toEqual([
      ...['import started', 'skip Incoming/2 doubtful', 'skip Incoming/3 unknown'],
      ...[
        'import started',
        'duplicate-skip Incoming/1 strong',
        'asis Incoming/2 doubtful',
        'asis Incoming/3 unknown',
        '',
      ],
    ]);
  });
});

describe('plugins', () => {
  it('hear every event in order, with early stages first', async () => {
    const heard = new Set<string>();
    // prettier-ignore
    const order = [
      'import_begin', 'import_task_created', 'import_task_start', 'mb_track_extract', 'mb_album_extract',
      'albuminfo_received', 'album_matched', 'import_task_before_choice', 'import_task_choice', 'import_task_apply',
      'early stage', 'stage', 'before_item_imported', 'item_copied', 'import_task_files', 'album_imported',
      'import_task_end', 'import',
    ] as const;
    const listener: Plugin['setup'] = ({ on, add }) => {
      for (const name of [...order, 'trackinfo_received', 'item_imported'] as const) {
        if (name !== 'stage' && name !== 'early stage') on(name, () => void heard.add(name));
      }
      add.importStage({ run: () => void heard.add('stage') });
      add.importStage({ early: true, run: () => void heard.add('early stage') });
    };
    const { importAll } = await setUp({ incoming: await windfall(), plugins: { listener } });
    await importAll();
    expect([...heard]).toEqual(order);
    await importAll({ singletons: true, duplicate_action: 'keep' });
    expect([...heard].slice(-2)).toEqual(['trackinfo_received', 'item_imported']);
  });

  it('replace, drop and decide tasks, and change their fields', async () => {
    const meddler: Plugin['setup'] = ({ on, add }) => {
      on('import_task_created', ({ task }) =>
        task.paths[0] === '1 strong' ? [{ ...task, tracks: task.tracks.slice(1) }] : [],
      );
      on('import_task_before_choice', () => ({ action: 'asis' }));
      add.importStage({ run: ({ tracks }) => tracks.forEach(({ values }) => (values.title += '!')) });
    };
    const { importAll, tagsOf, library } = await setUp({ incoming: await three(), plugins: { meddler } });
    await importAll();
    expect(library.count('item')).toBe(1);
    expect((await tagsOf('Paper Orchard/Windfall/02 Ladders!.mp3')).title).toBe('Ladders!');
  });

  it('add sources, distance terms, fields from replies and covers', async () => {
    const shop: Plugin['setup'] = ({ on, add }) => {
      const tracks = [{ title: 'Cider' }, { title: 'Ladders' }];
      add.metadataSource({
        name: 'Shop',
        searchAlbums: async () => [{ album: 'Windfall', artist: 'Paper Orchard', tracks, data_source: 'Shop' }],
      });
      add.distanceTerm({
        key: 'dislike',
        weight: 5,
        album: (_, release) => (release.data_source === 'Shop' ? 1 : undefined),
      });
      add.coverProvider({ name: 'Shop', find: async () => ({ data: new Blob(['image']), extension: '.jpg' }) });
      on('mb_album_extract', ({ data }) => ({ status_as_sent: String(data.status) }));
    };
    const { start, library, files } = await setUp({ incoming: await windfall(), plugins: { shop } });
    const run = await start({ timid: true });
    const [entry] = run.entries;
    const [best, other] = entry!.task.proposal!.candidates;
    expect(other!.penalties.map(({ key }) => key)).toContain('dislike');
    await run.decide(entry!, { action: 'apply', match: best! });
    await run.commit();
    expect(library.albums()[0]!.get('status_as_sent')).toBe('Official');
    expect(await pathsIn(files)).toContain('Paper Orchard/Windfall/cover.jpg');
  });
});
