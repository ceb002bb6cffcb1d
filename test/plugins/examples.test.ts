import { zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { readTags } from '../../src/tags/index.js';
import { audioBytes, coverImage } from '../support/audio.js';
import { command } from '../support/command.js';
import { codeBlocks, tableRows } from '../support/doc-examples.js';
import { testSession } from '../support/session.js';
import { EVENT_NAMES } from '../../src/plugins/api/events.js';
import { albumFolder, importFrom } from './importing.js';
import { example, sessionWith, shown, warningsOf } from './support.js';

const file = (name: string) => new File([example(name)], name);
const MODULES = ['index.js', 'client.js'];
const catalogue = () =>
  new File([zipSync(Object.fromEntries(MODULES.map((name) => [name, example(`catalogue/${name}`)])))], 'catalogue.zip');

test('decade adds a field, a function and a named query', async () => {
  const tracks = [{ artist: 'Air Low Trio', year: 1994 }, { year: 2001 }];
  const session = await sessionWith([file('decade.js')], { tracks, config: 'decade: { suffix: er }' });
  expect(shown(session, '$decade %initials{$artist}')).toEqual(['1990er ALT', '2000er ']);
  expect([...session.library.ids('item', 'era:2000s')]).toEqual([2]);
});

test('stars adds a type, a tag, a command and a panel, and uses the player', async () => {
  const files = {
    'a.mp3': await audioBytes('mp3', { title: 'One' }),
    'b.flac': await audioBytes('flac', { title: 'Two' }),
  };
  const session = await sessionWith([file('stars.js')], { files });
  const { plugins, library, changes, host } = session;
  await scanFolder(session);
  const inFile = async (path: string) =>
    (await readTags(await host.files.open(path), { mappings: plugins.tagMappings })).stars;

  expect(await command(session, 'rate -s 3 one')).toMatchObject({ status: 0 });
  expect(await inFile('a.mp3')).toBe(3);
  await changes.undo();
  expect(await inFile('a.mp3')).toBeUndefined();

  const [two] = library.items('two');
  const view = { query: '', selection: [two!.id] };
  const player = vi.fn();
  plugins.onEnqueue(player);
  await plugins.added('panel').get('Stars')!.act!('rate', view);
  await plugins.added('panel').get('Stars')!.act!('queue', view);
  await plugins.emit('playback_start', { item: two! });
  await plugins.emit('playback_end', { item: two!, finished: true });
  expect(await inFile('b.flac')).toBe(5);
  expect(player).toHaveBeenCalledWith([two!.id]);
  expect((await plugins.added('panel').get('Stars')!.render(view))[0]).toEqual({
    type: 'facts',
    facts: [
      ['Favourites', '1'],
      ['Played to the end', '1'],
      ['Last played', ' - Two'],
    ],
  });
});

async function openCatalogue(timid: boolean) {
  const tracks = ['One', 'Two'].map((title, n) => ({ title, index: n + 1 }));
  const releases = ['Other', 'Ember'].map((label) => ({
    album: 'Trust',
    artist: 'Low',
    album_id: label,
    label,
    tracks,
  }));
  const fetch = async (url: string) =>
    url.includes('/cover?') ? new Response(await coverImage()) : Response.json(releases);
  const config = `catalogue: { url: 'http://127.0.0.1', label: Ember }\nimport: { timid: ${timid} }`;
  return sessionWith([catalogue()], { config, host: { fetch } });
}

test('catalogue adds a source, a distance term, a cover and a stage', async () => {
  const session = await openCatalogue(false);
  await importFrom(session, await albumFolder());
  expect(shown(session, '$label $came_from')).toEqual(['Ember new', 'Ember new']);
  expect(session.library.album(1)!.stored('artpath')).toBe('Low/Trust/cover.png');
});

test('catalogue adds a choice to the prompt', async () => {
  const { entries } = await importFrom(await openCatalogue(true), await albumFolder(), 'Later');
  expect(entries).toMatchObject([{ state: 'skipped' }]);
});

test('recent lists what the last batch touched', async () => {
  const tracks = ['One', 'Two'].map((title) => ({ title, path: `${title}.mp3` }));
  const session = await sessionWith([new File([example('recent.js')], 'recent.js')], { tracks });
  expect((await command(session, 'recent')).error).toBe('error: recent: Nothing has changed yet.\n');
  await command(session, 'modify -y -W -M two year=1999');
  expect(await command(session, 'recent -f $title')).toMatchObject({ out: 'Two\n', error: '1 track\n' });
  expect((await command(session, 'ls -f $title recent:')).lines).toEqual(['Two']);
});

test('the guide quotes the examples, and lists every event', () => {
  const squeeze = (code: string) => code.replace(/\s+/g, ' ').trim();
  const sources = squeeze(['decade.js', 'stars.js', 'recent.js', 'catalogue/index.js'].map(example).join('\n'));
  for (const block of codeBlocks('docs/writing-a-plugin.md', 'js')) expect(sources).toContain(squeeze(block));
  const listed = tableRows('docs/writing-a-plugin.md', 'event').flatMap(([names]) => names!.match(/\w+/g) ?? []);
  const internal = ['import_task_check'];
  expect([...listed, ...internal].sort()).toEqual(EVENT_NAMES.toSorted());
});

test('the manual lists every built-in', async () => {
  const available = await (await testSession()).plugins.available();
  const listed = tableRows('docs/plugins.md', 'plugin', 'what it does').map(([name]) => name);
  expect(listed.sort()).toEqual(available.map(({ name }) => name).sort());
});

test.each(codeBlocks('docs/plugins.md', 'yaml'))(
  "the manual's config %# loads, and gives what it says",
  async (config) => {
    const track = { artist: 'The Ghost feat. Low', albumartist: 'The Ghost', album: 'Trust', title: 'One', year: 1994 };
    const session = await testSession({
      config,
      tracks: [{ ...track, track: 3, disc: 2, disctotal: 2, length: 200, albumtypes: ['ep', 'live'] }],
    });
    expect(warningsOf(session)).toEqual([]);
    for (const [, template, result] of config.matchAll(/^# (.*) gives (.*)$/gm))
      expect(shown(session, template!)).toEqual([result]);
  },
);
