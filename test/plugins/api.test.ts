import { describe, expect, test } from 'vitest';
import { createTranslator } from '../../src/i18n/translator.js';
import { runAction } from '../../src/operations/actions/run.js';
import { API_VERSION, type PluginContext } from '../../src/plugins/api/index.js';
import { writeInstalled } from '../../src/plugins/runtime/install/installed.js';
import { command } from '../support/command.js';
import { testSession } from '../support/session.js';
import { configure, contextIn, pluginFile, sessionWith, warningsOf } from './support.js';

const tracks = [{ title: 'One', artist: 'Low', album: 'Trust', track: 3, path: 'a.mp3' }];

describe('the API version', () => {
  test.each([undefined, 1, 2])('%s loads', async (api) => {
    let version;
    const session = await sessionWith([pluginFile('mine', ({ apiVersion }) => void (version = apiVersion), { api })]);
    expect([version, warningsOf(session)]).toEqual([2, []]);
  });

  const newer = `it needs version ${API_VERSION + 1} of the plugin API, and this Chard has version ${API_VERSION}`;

  test('a newer one is refused at install, whatever else its manifest says', async () => {
    const { plugins, host } = await testSession();
    const file = pluginFile('mine', () => {}, { api: API_VERSION + 1, category: 'new' as never });
    await expect(plugins.install(file)).rejects.toMatchObject({
      code: 'newer-api',
      message: expect.stringContaining(newer),
    });
    expect(await host.store.keys('plugin')).toEqual([]);
  });

  test('a newer one that a newer Chard installed is not run', async () => {
    const session = await testSession({ host: { mayRun: () => Promise.reject(new Error('asked')) } });
    const manifest = { name: 'mine', version: '1', authors: [], description: '', category: 'other' as const };
    const bundle = { entry: 'a.js', modules: { 'a.js': '' } };
    await writeInstalled(session.host.store, 'mine', { ...bundle, manifest: { ...manifest, api: API_VERSION + 1 } });
    await configure(session, 'plugins: mine');
    expect(warningsOf(session)).toEqual([expect.stringContaining(newer)]);
  });

  test.each(['2', 0, 1.5])('%j is no version', async (api) => {
    const file = pluginFile('mine', () => {}, { api: api as number });
    await expect((await testSession()).plugins.install(file)).rejects.toThrow('manifest.api must be a whole number');
  });
});

describe('messages', () => {
  const phrase = '{count, plural, one {# star} other {# stars}} is too many.';

  test('an error keeps its code, and is translated by the catalogue', async () => {
    const session = await sessionWith(
      {
        mine({ add, msg, error }) {
          add.catalogue('DE', { [phrase]: '{count, plural, one {# Stern ist} other {# Sterne sind}} zu viel.' });
          add.namedQuery('item', 'stars', () => {
            throw error(msg('too-many', phrase, { count: 6 }));
          });
        },
      },
      { tracks },
    );
    const failure = await Promise.resolve()
      .then(() => session.library.ids('item', 'stars:6'))
      .catch((error) => error);
    expect(failure).toMatchObject({ code: 'too-many', message: 'mine: 6 stars is too many.' });
    expect(session.plugins.catalogues).toMatchObject([{ locale: 'de' }]);
    expect(createTranslator(session.plugins.catalogues).translate(failure)).toBe('mine: 6 Sterne sind zu viel.');

    await configure(session, '');
    expect(session.plugins.catalogues).toEqual([]);
  });

  test('the log takes messages, text and anything else', async () => {
    const { session, context } = await contextIn();
    for (const given of [context.msg('stars', phrase, { count: 1 }), 'plain', new TypeError('oops'), 7])
      context.log.info(given as string);
    const lines = ['1 star is too many.', 'plain', 'TypeError: oops', '7'];
    expect(session.logs).toEqual(lines.map((line) => `info mine: ${line}`));
  });

  test('a catalogue may hold plain text, and what is not translated yet', async () => {
    const translations = { 'Adds %match{a,b}.': 'Bringt %match{a,b}.', Later: '' };
    const session = await sessionWith({ mine: ({ add }) => add.catalogue('de', translations) });
    expect(session.plugins.catalogues).toEqual([{ plugin: 'mine', locale: 'de', translations }]);
  });

  test.each<[string, string, unknown]>([
    ['"de_DE" is not a language tag', 'de_DE', {}],
    ['must be an object of translations', 'de', new Map()],
    ['translation of "a" is wrong, and is not used: it must be text', 'de', { a: 1 }],
    ['translation of "{a}" is wrong', 'de', { '{a}': '{a' }],
    ['no value called b', 'de', { '{a}': '{a, plural, other {{b}}}' }],
  ])('a mistake in a catalogue is a warning, and the plugin runs: %s', async (message, locale, translations) => {
    const session = await sessionWith({ mine: ({ add }) => add.catalogue(locale, translations as never) });
    expect(session.warnings).toMatchObject([{ key: 'mine', message: expect.stringContaining(message) }]);
    expect(session.plugins.statuses).toMatchObject([{ state: 'active' }]);
  });

  test('a catalogue keeps its good entries, and many bad ones are counted', async () => {
    const bad = Object.fromEntries([...'abcdefg'].map((name) => [`{${name}}`, '{']));
    const session = await sessionWith({ mine: ({ add }) => add.catalogue('de', { ...bad, Stars: 'Sterne' }) });
    expect(session.plugins.catalogues[0]!.translations).toEqual({ Stars: 'Sterne' });
    expect(warningsOf(session).slice(5)).toEqual(['mine: 2 more of its de translations are wrong']);
  });

  test.each<[string, (context: PluginContext) => void]>([
    ['needs a code and then an English phrase', ({ msg }) => void msg('Hello', undefined as never)],
    ['"{a}" cannot be filled in', ({ msg }) => void msg('a', '{a}')],
  ])('a mistake is explained: %s', async (message, setup) => {
    expect(warningsOf(await sessionWith({ setup }))).toEqual([expect.stringContaining(message)]);
  });

  test('values of any kind read well, and still do once stored', async () => {
    const { msg, error } = (await contextIn()).context;
    const values = { a: true, b: undefined, c: new Error('oops'), d: new Date(2001, 5), e: ['x', 1], f: error('no') };
    const made = msg('all', '{a}|{b}|{c}|{d, date, ::y}|{e}|{f}', values as never);
    expect(made.message).toBe('true||oops|2001|x 1|no');
    expect(createTranslator().translate(JSON.parse(JSON.stringify(made)))).toBe(made.message);
  });

  test.each([
    ['Convert', 'Umwandeln'],
    ['Use {braces}', 'Use {braces}'],
  ])("History shows an action's plain label %s as %s", async (label, shown) => {
    const { session, context } = await contextIn({ tracks }, ({ add }) =>
      add.catalogue('de', { Convert: 'Umwandeln' }),
    );
    const plan = await context.changes.planEdit([context.library.editing('item', 1, { mood: 'calm' })]);
    const run = { label, plugin: 'mine', mayWrite: async () => true };
    const { batch } = await runAction(session, run, (job) => job.apply(plan));
    expect([batch!.label, createTranslator(session.plugins.catalogues).translate(batch!.title)]).toEqual([
      label,
      shown,
    ]);
  });

  test('a command can print one', async () => {
    const session = await sessionWith({
      mine: ({ add, msg }) =>
        add.command({ name: 'hi', help: '', run: ({ console }) => console.print(msg('hi', 'Hello') as never) }),
    });
    expect((await command(session, 'hi')).lines).toEqual(['Hello']);
  });
});

test("format gives what Chard's commands print", async () => {
  const { session, context } = await contextIn({ tracks, config: 'format_item: $track $title' });
  const { format, library } = context;
  expect([format.count(1, 'track'), format.count(2, 'entry', 'entries')]).toEqual(['1 track', '2 entries']);
  expect([format.bytes(1536), format.duration(90)]).toEqual(['1.5 KiB', '1.5 minutes']);
  expect(format.models('item', [1])).toEqual((await command(session, 'ls')).lines);
  expect([format.model(library.item(1)!), format.model(library.item(1)!, '$artist')]).toEqual(['03 One', 'Low']);
  const change = library.editing('item', 1, { track: 4, mood: 'calm' })!;
  expect(format.differences(change)).toEqual(['track: 03 -> 04', 'mood: calm']);
  expect(format.differences(change, { paint: (_, text) => text && `[${text}]` })[0]).toBe('track: 0[3] -> 0[4]');
  expect(format.problem({ path: 'a.mp3', message: 'It is gone.' })).toBe('a.mp3: It is gone.');
  expect([format.csvRow(['a,b', '=1', null]), format.csv([[1], [2]])]).toEqual([`"a,b",'=1,`, '\uFEFF1\r\n2\r\n']);
});
