import { describe, expect, test } from 'vitest';
import type { CommandCall, Plan, PluginContext } from '../../src/plugins/api/index.js';
import { runJob } from '../../src/operations/job.js';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { audioBytes, coverImage } from '../support/audio.js';
import { command } from '../support/command.js';
import { findLeaks } from './leaks.js';
import { configure, contextIn, sessionWith } from './support.js';

const tracks = [{ title: 'One', artist: 'Low', album: 'Trust', genres: ['Rock'], path: 'a.mp3' }];

test('the walk finds what it looks for', async () => {
  const { session, context } = await contextIn({ tracks });
  const handed = { library: session.library, item: session.library.item(1), open: { ...context.files } };
  expect(
    findLeaks(session, [['context', { deep: [new Map([[1, session.config.import]])] }], ...Object.entries(handed)]),
  ).toEqual([
    'context.deep.0.entry is internal',
    'library is internal',
    'item is a ItemModel',
    'open has methods, and is not frozen',
  ]);
});

// first-release.test.ts does the same for version 1.
test("what version 2 of the API hands over holds nothing of Chard's own", async () => {
  const handed = new Map<string, unknown>();
  const keeping =
    <Answer>(name: string, answer?: Answer) =>
    (...args: unknown[]) => (handed.set(name, args), answer as Answer);
  const track = (track: number) =>
    audioBytes('mp3', { title: 'One', artist: 'Low', album: 'Trust', genres: ['Rock'], track, tracktotal: 3 });
  const files = { 'a/1.mp3': await track(1), 'a/2.mp3': await track(2), 'a/cover.png': coverImage() };
  const { session, context } = await contextIn({ files }, ({ add, on }) => {
    const named = { name: 'a', kind: 'item', label: 'A', title: 'A', description: 'A' } as const;
    const fix = { label: 'Fix', plan: keeping('fix', { label: 'Fix', steps: [], notes: [] }) };
    add.action({ ...named, run: keeping<void>('action') });
    add.finding({ ...named, find: keeping('find', [1]), fix });
    add.screen({ ...named, render: keeping('screen', []), act: keeping<void>('act') });
    add.panel({ ...named, render: keeping('panel', []) });
    on('after_batch', keeping<void>('after_batch'));
  });
  await scanFolder(session);
  const { library, albums, covers } = context;
  const [album, tracks] = [
    library.albums()[0]!,
    library.items().map((item) => ({ path: item.path, values: item.values() })),
  ];
  const ids = Array.from(library.ids('item'));
  const edit = await albums.planEdit([library.editing('item', ids[0]!, { genres: ['Pop'] })], { write: true });
  const produce = keeping('produce', new Blob(['a']).stream());
  const answers = {
    context,
    edit,
    message: [context.msg('a', 'A'), context.error('A')],
    albums: [albums.group(tracks), albums.values(tracks)],
    cover: await covers.find(album),
    coverPlans: [
      await covers.planFiles([{ album: album.id, cover: null }]),
      await covers.planEmbedding(ids, coverImage()),
    ],
    duplicates: [await context.findDuplicates(), context.mergingDuplicates('item', ids)],
    gaps: [context.findIncompleteAlbums(), context.missingTrackNumbers(album.id)],
    outcome: await context.job('Work', async (job) => {
      handed.set('job', [job, await job.apply(edit)]);
      await job.apply({ label: 'Make', steps: [{ kind: 'produce', path: 'made.txt', produce }], notes: [] });
    }),
  };
  const { added } = session.plugins;
  const view = { inputs: {}, query: '', selection: ids };
  const { failure } = await runJob(session, 'Act', async (job) => {
    const [finding, screen] = [added('finding').get('mine.a')!, added('screen').get('mine.a')!];
    await added('action').get('mine.a')!.run(ids, job);
    await Promise.all([
      finding.find(job),
      finding.fix!.plan(ids, job),
      screen.render(view),
      screen.act!('a', view, job),
    ]);
    await added('panel').get('A')!.render(view);
  });
  expect([failure, answers.outcome.problems]).toEqual([undefined, []]);
  expect([...handed.keys()].sort().join(' ')).toBe('act action after_batch find fix job panel produce screen');
  expect(findLeaks(session, [...handed, ...Object.entries(answers)])).toEqual([]);
});

test.each<[string, (context: PluginContext) => object, string]>([
  ['library.apply', ({ library }) => library, 'changes.planEdit'],
  ['library.records', ({ library }) => library, 'context.settings'],
  ['files.write', ({ files }) => files, "kind: 'write'"],
  ['model.source', ({ library }) => library.item(1)!, 'context.library'],
])('%s says what to use in its place', async (member, holder, instead) => {
  const { context } = await contextIn({ tracks });
  const reach = () => Reflect.get(holder(context), member.split('.')[1]!);
  expect(reach).toThrow(`${member} is not part of the plugin API`);
  expect(reach).toThrow(instead);
});

test("a command's call has no session", async () => {
  const run = (call: CommandCall) => void Reflect.get(call, 'session');
  const session = await sessionWith({ mine: ({ add }) => add.command({ name: 'peek', help: '', run }) });
  expect((await command(session, 'peek')).error).toContain('mine: call.session is not part of the plugin API');
});

test('what plugins share is frozen', async () => {
  const { library, files } = (await contextIn({ tracks })).context;
  for (const target of [library, library.queries, files, Object.getPrototypeOf(library.item(1))])
    expect(() => Object.assign(target, { get: 1 })).toThrow(TypeError);
});

test('what a plugin does to the data that it is handed changes nothing', async () => {
  function spoil(value: unknown): void {
    if (value instanceof Uint32Array) value.fill(0);
    else if (value instanceof Set) value.clear();
    else if (typeof value === 'object' && value && !Object.isFrozen(value)) {
      Object.values(value).forEach(spoil);
      for (const key of Object.keys(value)) Reflect.set(value, key, 'spoilt');
    }
  }
  const { session, context } = await contextIn({ tracks, config: 'mine: { table: { a: [b] } }' }, ({ on, add }) => {
    for (const event of ['before_store', 'database_change', 'after_batch'] as const) on(event, spoil);
    add.field('item', 'spoiler', { compute: (ids) => (spoil(ids), Array.from(ids, () => 'x')) });
    add.rewrite('item', 'genres', (values) => (values.forEach(spoil), values.map(() => ['Shown'])));
  });
  const { library, changes, settings } = context;
  await changes.apply(await changes.planEdit([library.editing('item', 1, { genres: ['Pop'] })]));
  settings.set('kept', { list: ['a'] });
  const item = library.item(1)!;
  const read = () => [
    [
      item.values(),
      item.stored('genres'),
      item.get('spoiler'),
      item.get('genres'),
      library.ids('item'),
      library.fieldNames('item'),
    ],
    [
      library.column('item', 'genres', [1], { stored: true }),
      library.editing('item', 1, { genres: [] }),
      library.typeOf('item', 'year'),
    ],
    [changes.history(), changes.entries(1), settings.get('kept'), context.options({ table: {} }), context.tagFields()],
    [library.templates.functions(), library.queries.sortOf('item', ''), context.sources],
  ];
  const before = structuredClone(read());
  spoil(read());
  expect(read()).toEqual(before);
  await session.changes.undo();
  expect(session.library.item(1)!.stored('genres')).toEqual(['Rock']);
});

describe("a plugin's plan", () => {
  const storing = (name: string): Plan => ({
    label: 'Keep',
    steps: [{ kind: 'records', records: [{ name, key: 'list', after: [1] }] }],
    notes: [],
  });

  test('can change its settings, with undo', async () => {
    const { changes, settings } = (await contextIn()).context;
    await changes.apply(storing('settings'));
    expect(settings.get('list')).toEqual([1]);
    await changes.undo();
    expect(settings.get('list')).toBeUndefined();
  });

  test('can change no other records, by any route', async () => {
    const plan = storing('plugin:other');
    const { session, context } = await contextIn({}, ({ add }) =>
      add.command({ name: 'store', help: '', run: async ({ apply }) => void (await apply(plan)) }),
    );
    const refusal = { code: 'foreign-records' };
    await expect(context.changes.apply(plan)).rejects.toMatchObject(refusal);
    await expect(context.changes.check(plan)).rejects.toMatchObject(refusal);
    expect((await context.job('Store', (job) => job.apply(plan))).failure).toMatchObject(refusal);
    expect((await context.job('Store', (job) => job.apply(() => plan))).failure).toMatchObject(refusal);
    expect((await command(session, 'store')).error).toContain('no records but its own');
    expect(session.library.records('plugin:other').keys()).toEqual([]);
  });

  test('that was not awaited is refused', async () => {
    const { changes } = (await contextIn()).context;
    await expect(changes.apply(changes.planEdit([]) as never)).rejects.toThrow('must be awaited');
  });
});

test('a withdrawn plugin no longer hears of the history, and its failure stops no batch', async () => {
  let heard = 0;
  const { session } = await contextIn({ tracks }, ({ changes }) => {
    changes.onChange(() => {
      heard++;
      throw new Error('oops');
    });
  });
  expect(await command(session, 'modify -y -W -M year=1')).toMatchObject({ status: 0 });
  expect(session.logs).toContain('error mine: changes.onChange failed: oops');
  await configure(session, '');
  heard = 0;
  await session.changes.undo();
  expect(heard).toBe(0);
});
