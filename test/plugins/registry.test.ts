import { describe, expect, test, vi } from 'vitest';
import type { PluginContext } from '../../src/plugins/api/index.js';
import { testSession } from '../support/session.js';
import { configure, pluginFile, sessionWith, shown, warningsOf } from './support.js';

const tracks = [
  { title: 'One', artist: 'Low', year: 1994 },
  { title: 'Two', artist: 'Air', year: 2001 },
];
const fail = (): never => {
  throw new Error('oops');
};
const shout = { call: ([text = '']: readonly string[]) => `${text}!` };

describe('loading', () => {
  test("follows the config's order, and announces the end", async () => {
    const heard: unknown[] = [];
    const listen = (name: string) => (context: PluginContext) => {
      heard.push(name);
      context.on('pluginload', ({ plugins }) => void heard.push(`${name} hears ${plugins.join()}`));
      context.on('library_opened', () => void heard.push(`${name} counts ${context.library.count('item')}`));
    };
    await sessionWith({ b: listen('b'), a: listen('a') }, { tracks });
    expect(heard).toEqual(['b', 'a', 'b hears b,a', 'a hears b,a', 'b counts 2', 'a counts 2']);
  });

  test('goes on without a plugin that Chard lacks', async () => {
    const session = await testSession({ config: 'plugins: bukcet ../the the', tracks: [{ artist: 'The Air' }] });
    expect(warningsOf(session)).toEqual([
      expect.stringMatching(/bukcet.*Did you mean bucket/),
      expect.stringContaining('../the'),
    ]);
    expect(shown(session, '%the{$artist}')).toEqual(['Air, The']);
  });

  test('holds a plugin to its hosts and to the plugins that it needs', async () => {
    const files = [
      pluginFile('a', fail, { hosts: ['browser'] }),
      pluginFile('b', fail, { requires: ['the', 'bucket'] }),
    ];
    expect(warningsOf(await sessionWith(files, { builtIn: 'the' }))).toEqual([
      'The plugin a was not loaded: it does not run under Node',
      'The plugin b was not loaded: it needs bucket to be loaded before it',
    ]);
  });

  test('gives up on a setup that never ends', async () => {
    const session = await sessionWith([]);
    let started = () => {};
    const waiting = new Promise<void>((resolve) => (started = resolve));
    await session.plugins.install(pluginFile('slow', () => new Promise(started)));
    vi.useFakeTimers();
    const configuring = configure(session, 'plugins: slow');
    await waiting;
    await vi.advanceTimersByTimeAsync(60_000);
    vi.useRealTimers();
    await configuring;
    expect(warningsOf(session)).toEqual(['The plugin slow was not loaded: its setup took over 60 seconds']);
  });

  test('every built-in has a sound manifest, and loads with all the others', async () => {
    const session = await testSession();
    const available = await session.plugins.available();
    expect(available.length).toBeGreaterThan(20);
    expect(available.map(({ manifest }) => manifest?.name)).toEqual(available.map(({ name }) => name));
    const needy = (name: string) => Number(!!available.find((entry) => entry.name === name)?.manifest?.requires);
    const names = available.map(({ name }) => name).sort((a, b) => needy(a) - needy(b));
    await configure(session, `plugins: ${names.join(' ')}`);
    expect(session.plugins.statuses.filter(({ state }) => state !== 'active')).toEqual([]);
  });
});

test('withdrawing a plugin takes back all that it added', async () => {
  const [cleanup, listener] = [vi.fn(), vi.fn()];
  const session = await sessionWith(
    {
      all({ add, on }) {
        add.templateFunction('shout', shout);
        add.field('item', 'half', (item) => Number(item.get('year')) / 2);
        add.rewrite('item', 'title', (values) => values.map((title) => `${title}?`));
        add.type('item', 'rating', { kind: 'integer' });
        add.queryPrefix('@', (pattern) => (value) => value.endsWith(pattern));
        add.namedQuery('album', 'none', () => []);
        add.tagMapping({ field: 'mood', vorbis: ['MOOD'] });
        add.command({ name: 'hello', aliases: ['hi'], help: '', run() {} });
        add.importStage({ run() {} });
        add.importChoice({ key: 'x', label: 'x', run() {} });
        add.metadataSource({ name: 'Shelf' });
        add.distanceTerm({ key: 'k', weight: 1 });
        add.coverProvider({ name: 'Shelf', find: async () => undefined });
        add.panel({ title: 'Panel', render: () => [] });
        add.cleanup(cleanup);
        on('cli_exit', listener);
      },
    },
    { tracks },
  );
  const { plugins, library } = session;
  const counts = () => {
    const { sources, distanceTerms, coverProviders, stages, choices } = plugins.importing;
    const lists = [
      plugins.commands,
      plugins.tagMappings,
      [...plugins.added('panel')],
      sources,
      distanceTerms,
      coverProviders,
      stages,
      choices,
    ];
    return new Set([...lists.map(({ length }) => length), library.extensions.namedQueries.album.size]);
  };
  expect(shown(session, '%shout{$title} $half')[0]).toBe('One?! 997');
  expect([...library.ids('item', 'artist:@ir')]).toEqual([2]);
  expect(library.typeOf('item', 'rating')).toEqual({ kind: 'integer' });
  expect(counts()).toEqual(new Set([1]));

  await configure(session, 'plugins: []');
  await plugins.emit('cli_exit', {});
  expect(shown(session, '%shout{$title} $half')[0]).toBe('%shout{$title} $half');
  expect(shown(session, '$title')[0]).toBe('One');
  expect([...library.ids('item', 'artist:@ir')]).toEqual([]);
  expect(library.typeOf('item', 'rating')).toBeUndefined();
  expect(counts()).toEqual(new Set([0]));
  expect(cleanup).toHaveBeenCalledOnce();
  expect(listener).not.toHaveBeenCalled();
});

describe('two plugins with one name for', () => {
  test.each<[string, (context: PluginContext, text: string) => void, string]>([
    ['template function "x"', ({ add }, text) => add.templateFunction('x', { call: () => text }), '%x{}'],
    ['item field "x"', ({ add }, text) => add.field('item', 'x', () => text), '$x'],
  ])('the %s are an error, and neither names a file', async (what, define, template) => {
    const session = await sessionWith(
      { a: (context) => define(context, 'a'), b: (context) => define(context, 'b') },
      { tracks, config: `paths: { singleton: '${template}' }` },
    );
    const message = `a and b both define the ${what}, in different ways`;
    expect(warningsOf(session)).toEqual([expect.stringContaining(message)]);
    expect(session.library.planMoves().moves[0]).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining(message),
    });
  });

  test('a type are an error only if the types differ', async () => {
    const session = await sessionWith(
      {
        same: ({ add }) => add.type('item', 'rating', { kind: 'integer' }),
        other: ({ add }) => add.type('item', 'rating', { kind: 'date' }),
      },
      { builtIn: 'types', config: 'types: { rating: int }' },
    );
    expect(warningsOf(session)).toEqual([
      expect.stringContaining('types and other both define the item field type "rating"'),
    ]);
  });
});

describe('a plugin that throws', () => {
  test('in its setup leaves nothing behind, and the next one loads', async () => {
    const session = await sessionWith(
      {
        bad: ({ add }) => (add.templateFunction('half', shout), fail()),
        good: ({ add }) => add.templateFunction('shout', shout),
      },
      { tracks },
    );
    expect(warningsOf(session)).toEqual(['The plugin bad was not loaded: oops']);
    expect(shown(session, '%half{a} %shout{a}')[0]).toBe('%half{a} a!');
  });

  test('in a listener is logged, and the next listener is heard', async () => {
    const session = await sessionWith({
      sync: ({ on }) => on('mb_album_extract', fail),
      later: ({ on }) => on('mb_album_extract', async () => fail()),
      good: ({ on }) => on('mb_album_extract', async () => ({ mood: 'calm' })),
    });
    expect(await session.plugins.emit('mb_album_extract', { data: {} })).toEqual([{ mood: 'calm' }]);
    expect(session.logs).toEqual(
      ['sync', 'later'].map((name) => `error ${name}: its listener for mb_album_extract failed: oops`),
    );
  });

  test.each<[string, () => unknown, string]>([
    ['throws', fail, 'bad: oops'],
    ['is async', async () => 'late', 'bad: the field "x" gave a promise'],
    ['gives NaN', () => NaN, 'bad: the field "x" gave NaN'],
  ])('in a field that %s holds back that track alone', async (_, answer, reason) => {
    const session = await sessionWith(
      { bad: ({ add }) => add.field('item', 'x', (item) => (item.id === 1 ? (answer() as string) : 'fine')) },
      { tracks, config: 'paths: { singleton: $x }' },
    );
    expect(session.library.planMoves('id+').moves).toMatchObject([
      { status: 'failed', reason: expect.stringContaining(reason) },
      { status: 'moves', to: 'fine.mp3' },
    ]);
  });

  test('in a function, even later, holds the track back', async () => {
    const session = await sessionWith(
      { bad: ({ add }) => add.templateFunction('x', { call: (async () => fail()) as never }) },
      { tracks, config: "paths: { singleton: '%x{}' }" },
    );
    expect(session.library.planMoves().moves[0]!.reason).toContain('bad: %x gave a promise, not text');
  });

  test('in a query or a source is named', async () => {
    const { library, plugins } = await sessionWith(
      {
        bad({ add }) {
          add.queryPrefix('@', () => fail);
          add.namedQuery('item', 'broken', fail);
          add.metadataSource({ name: 'Shelf', albumForId: fail });
        },
      },
      { tracks },
    );
    expect(() => library.ids('item', 'title:@a')).toThrow('bad: oops');
    expect(() => library.ids('item', 'broken:a')).toThrow('bad: oops');
    await expect(plugins.importing.sources[0]!.albumForId!('1')).rejects.toThrow('bad: oops');
    expect(library.ids('item', 'one')).toHaveLength(1);
  });
});

test.each<[string, (context: PluginContext) => void]>([
  ['Did you mean item_moved?', ({ on }) => on('item_movd' as 'item_moved', () => {})],
  ['with a call() method', ({ add }) => add.templateFunction('x', fail as never)],
  ['neither "item" nor "album"', ({ add }) => add.field('track' as 'item', 'x', () => '')],
  ['a command "ls" of its own', ({ add }) => add.command({ name: 'ls', help: '', run() {} })],
  ['year is built in', ({ add }) => add.type('item', 'year', { kind: 'text' })],
  ['must be one of text', ({ add }) => add.type('item', 'x', 'int' as never)],
  ['"x" twice', ({ add }) => [1, 2].forEach(() => add.templateFunction('x', shout))],
])('a mistake in a plugin is explained: %s', async (message, setup) => {
  expect(warningsOf(await sessionWith({ setup }))).toEqual([expect.stringContaining(message)]);
});

describe('a plugin of its own has', () => {
  const defaults = { loud: true, limit: 5, token: '', words: ['a'], server: { host: 'here', port: 1 } };

  test('options over their defaults, with secrets and a warning for a misspelt one', async () => {
    let options;
    const session = await sessionWith(
      { mine: (context) => void (options = context.options(defaults, ['token'])) },
      { config: 'mine: { loud: no, token: 123, words: x y, server: { port: 2 }, limt: 1 }' },
    );
    expect(options).toEqual({
      loud: false,
      limit: 5,
      token: '123',
      words: ['x', 'y'],
      server: { host: 'here', port: 2 },
    });
    expect(session.plugins.secrets).toEqual(['mine.token']);
    expect(warningsOf(session)).toEqual([expect.stringMatching(/mine.limt .* Did you mean limit/)]);
  });

  test('an option of the wrong kind refused', async () => {
    const session = await sessionWith(
      { mine: (context) => void context.options(defaults) },
      { config: 'mine: { limit: many }' },
    );
    expect(warningsOf(session)).toEqual([expect.stringContaining('mine.limit must be a number, not "many"')]);
  });

  test('settings that outlive the session, and a named log', async () => {
    const count = ({ settings, log }: PluginContext) => {
      settings.set('runs', Number(settings.get('runs') ?? 0) + 1);
      log.debug(`run ${settings.get('runs')}`);
    };
    const first = await sessionWith({ a: count, b: count });
    await first.close();
    const second = await testSession({ config: 'plugins: a', host: { store: first.host.store } });
    expect([...first.logs, ...second.logs]).toEqual(['debug a: run 1', 'debug b: run 1', 'debug a: run 2']);
  });

  test('panels that are plain data', async () => {
    const { plugins } = await sessionWith({
      mine({ add }) {
        add.panel({ title: 'Good', render: () => [{ type: 'text', text: '<b>', onClick: fail } as never] });
        add.panel({ title: 'Bad', render: () => [{ type: 'html' } as never] });
      },
    });
    const view = { query: '', selection: [] };
    expect(await [...plugins.added('panel').values()][0]!.render(view)).toEqual([{ type: 'text', text: '<b>' }]);
    await expect([...plugins.added('panel').values()][1]!.render(view)).rejects.toThrow(
      'mine: its panel cannot be drawn, at 0.type',
    );
  });
});
