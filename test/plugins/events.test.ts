import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { AlbumInfo } from '../../src/autotag/types.js';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import type { PluginContext, PluginEvents } from '../../src/plugins/api/index.js';
import { EVENT_NAMES } from '../../src/plugins/api/events.js';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { readTags } from '../../src/tags/index.js';
import { audioBytes, coverImage } from '../support/audio.js';
import { command } from '../support/command.js';
import { albumFolder, importFrom } from './importing.js';
import { contextIn, sessionWith } from './support.js';

/** A plugin that notes every event. */
function recorder() {
  const heard: [string, unknown][] = [];
  return {
    setup({ on }: PluginContext) {
      for (const name of EVENT_NAMES) on(name as 'cli_exit', async (event) => void heard.push([name, event]));
    },
    /** In the order in which each was first heard. */
    order: (among: readonly string[]) =>
      [...new Set(heard.map(([name]) => name))].filter((name) => among.includes(name)),
    all: <Name extends keyof PluginEvents>(wanted: Name) =>
      heard.filter(([name]) => name === wanted).map(([, event]) => event as Parameters<PluginEvents[Name]>[0]),
  };
}

async function scanned(plugins: Parameters<typeof sessionWith>[0]) {
  const files = { 'old/a.flac': await audioBytes('flac', { title: 'One', artist: 'Low', album: 'Trust', track: 1 }) };
  const session = await sessionWith(plugins, { files, config: 'paths: { default: $album/$title }' });
  await scanFolder(session);
  return session;
}

test('an edit is announced before and after it is stored, written and moved', async () => {
  const ear = recorder();
  const session = await scanned({ ear: ear.setup });
  expect(await command(session, 'modify -y -m -w title=Two')).toMatchObject({ status: 0 });
  const order = ['before_store', 'write', 'before_item_moved', 'after_write', 'item_moved', 'cli_exit'];
  expect(ear.order(order)).toEqual(order);
  expect(ear.all('before_store')[0]).toEqual({
    kind: 'item',
    id: 1,
    action: 'edit',
    fields: { title: { old: 'One', new: 'Two' } },
  });
  expect(ear.all('write')).toMatchObject([{ path: 'old/a.flac', tags: { title: 'Two' }, changed: ['title'] }]);
  expect(ear.all('item_moved')).toMatchObject([{ source: 'old/a.flac', destination: 'Trust/Two.flac' }]);
  expect(ear.all('database_change').flatMap(({ changes }) => changes)).toContainEqual(
    expect.objectContaining({ after: expect.objectContaining({ title: 'Two' }) }),
  );
});

test('a removal is announced with what was removed', async () => {
  const ear = recorder();
  await command(await scanned({ ear: ear.setup }), 'remove -f one');
  expect(ear.all('item_removed')).toMatchObject([{ id: 1, values: { title: 'One' } }]);
  expect(ear.all('album_removed')).toMatchObject([{ id: 1, values: { album: 'Trust' } }]);
});

test('a listener may change a write, or veto it', async () => {
  const session = await scanned({
    censor: ({ on }) =>
      on('write', ({ tags }) => (tags.title === 'Rude' ? { veto: 'not that' } : void (tags.grouping = 'seen'))),
  });
  const inFile = async () => readTags(await session.host.files.open('old/a.flac'));
  expect(await command(session, 'modify -y -M title=Rude')).toMatchObject({ status: 1 });
  expect((await inFile()).title).toBe('One');
  await command(session, 'modify -y -M title=Kind');
  expect(await inFile()).toMatchObject({ title: 'Kind', grouping: 'seen' });
});

test.each([
  ['copy', 'item_copied'],
  ['link', 'item_linked'],
  ['hardlink', 'item_hardlinked'],
  ['reflink', 'item_reflinked'],
] as const)('a %s is announced as %s, if the disk can make one', async (mode, event) => {
  const folder = mkdtempSync(join(tmpdir(), 'chard-events-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a.mp3'), await audioBytes('mp3'));
  const disk = createNodeFileSystem(folder);
  // Few disks share blocks between files, so a copy stands in for that one call.
  const files: typeof disk = Object.create(disk);
  if (mode === 'reflink') files.duplicate = (from, to) => disk.duplicate!(from, to, 'copy');
  const ear = recorder();
  const { changes } = await sessionWith({ ear: ear.setup }, { host: { files }, tracks: [{ path: 'a.mp3' }] });
  await changes.apply({
    label: mode,
    notes: [],
    steps: [{ kind: 'transfer', mode, from: 'a.mp3', to: 'b.mp3', item: 1 }],
  });
  expect(existsSync(join(folder, 'b.mp3'))).toBe(true);
  expect(ear.all(event)).toMatchObject([{ source: 'a.mp3', destination: 'b.mp3', item: { id: 1 } }]);
});

const release = (): AlbumInfo => ({
  album: 'Trust',
  artist: 'Low',
  album_id: 'r1',
  tracks: ['One', 'Two'].map((title, n) => ({ title, index: n + 1, track_id: `t${n}` })),
});

function shelf({ add }: PluginContext): void {
  add.metadataSource({
    name: 'Shelf',
    searchAlbums: async () => [release()],
    searchTracks: async () => release().tracks,
  });
  add.coverProvider({ name: 'Shelf', find: async () => ({ data: new Blob([await coverImage()]), extension: '.png' }) });
}

test("an album's import is announced from its beginning to its end", async () => {
  const ear = recorder();
  const session = await sessionWith({ ear: ear.setup, shelf });
  await importFrom(session, await albumFolder());
  const order = `import_begin import_task_created import_task_start albuminfo_received album_matched
    import_task_before_choice import_task_choice import_task_apply before_item_imported art_set import_task_files
    album_imported import_task_end import`.split(/\s+/);
  expect(ear.order(order)).toEqual(order);
  expect(ear.all('album_imported')[0]!.album.get('mb_albumid')).toBe('r1');
  expect(ear.all('import_task_files')[0]!.items.map(({ path }) => path)).toEqual([
    'Low/Trust/01 One.mp3',
    'Low/Trust/02 Two.mp3',
  ]);
});

test('listeners may replace a task, change what a source found, and decide', async () => {
  const ear = recorder();
  function editor({ on }: PluginContext): void {
    on('import_task_created', ({ task }) => (task.tracks[0]!.values.title === 'Two' ? [] : undefined));
    on('trackinfo_received', ({ info }) => void (info.mood = 'calm'));
    on('import_task_before_choice', ({ task }) => ({ action: 'apply', match: task.proposal!.candidates[0]! }));
  }
  const session = await sessionWith(
    { ear: ear.setup, shelf, editor },
    { config: 'import: { singletons: yes, timid: yes }' },
  );
  await importFrom(session, await albumFolder());
  expect(ear.all('item_imported').map(({ item }) => item.format('$title $mood'))).toEqual(['One calm']);
  expect(session.library.count('item')).toBe(1);
});

test('early stages run first, a failing stage stops nothing, and a listener adds a choice', async () => {
  const stage = (word: string, early?: boolean) => ({
    early,
    run: ({ tracks }: { tracks: { values: Record<string, unknown> }[] }) =>
      tracks.forEach(({ values }) => (values.stages = `${values.stages ?? ''}${word}`)),
  });
  const session = await sessionWith({
    mine({ add, on }) {
      add.importStage({ run: () => Promise.reject(new Error('oops')) });
      add.importStage(stage('late'));
      add.importStage(stage('early ', true));
      on('before_choose_candidate', () => [{ key: 'k', label: 'Keep', run: () => ({ action: 'asis' }) }]);
    },
  });
  await importFrom(session, await albumFolder(), 'Keep');
  expect(session.library.item(1)!.get('stages')).toBe('early late');
  expect(session.logs).toContain('error mine: its import stage failed: oops');
});

test("listeners add fields from MusicBrainz's own replies", async () => {
  const credit = [{ name: 'Low', artist: { id: 'a', name: 'Low', 'sort-name': 'Low' } }];
  const recording = { id: 't', title: 'One', 'artist-credit': credit, annotation: 'live' };
  const id = '11111111-1111-4111-8111-111111111111';
  const reply = {
    id,
    title: 'Trust',
    packaging: 'Box',
    'artist-credit': credit,
    media: [{ position: 1, tracks: [{ id: 'x', position: 1, recording }] }],
  };
  function extra({ on }: PluginContext): void {
    on('mb_album_extract', ({ data }) => ({ packaging: String(data.packaging) }));
    on('mb_track_extract', ({ data }) => ({ note: String(data.annotation) }));
  }
  const { plugins } = await sessionWith(
    { extra },
    { builtIn: 'musicbrainz', host: { fetch: async () => Response.json(reply) } },
  );
  expect(await plugins.importing.sources[0]!.albumForId!(id)).toMatchObject({
    packaging: 'Box',
    tracks: [{ note: 'live' }],
  });
});

describe('after_batch', () => {
  const tracks = ['One', 'Two'].map((title) => ({ title, path: `${title}.mp3` }));
  const dating = ({ library, changes }: PluginContext, id: number, year: number) =>
    changes.planEdit([library.editing('item', id, { year })]);

  test('follows each run, and a command waits for it', async () => {
    const heard: unknown[] = [];
    const { session } = await contextIn({ tracks }, ({ on }) =>
      on('after_batch', async ({ run, batch, items }) => {
        await setImmediate();
        heard.push([run, batch.state, items]);
      }),
    );
    for (const line of ['modify -y -W -M two year=1999', 'undo', 'redo']) {
      const count = heard.length;
      await command(session, line);
      expect(heard).toHaveLength(count + 1);
    }
    expect(heard).toEqual([
      ['apply', 'done', [2]],
      ['undo', 'undone', [2]],
      ['redo', 'done', [2]],
    ]);
  });

  test("does not come for what its listener applies with a command's own apply", async () => {
    let heard = 0;
    const { session } = await contextIn({ tracks }, (context) => {
      let redate = async () => {};
      context.on('after_batch', () => (++heard < 3 ? redate() : undefined));
      context.add.command({
        name: 'date',
        help: '',
        run({ apply }) {
          redate = async () => void (await apply(await dating(context, 1, 2000 + heard)));
          return redate();
        },
      });
    });
    await command(session, 'date');
    expect([heard, session.library.item(1)!.get('year')]).toEqual([1, 2001]);
  });

  test('comes once for a job, and not for what its listener applies', async () => {
    const heard: unknown[] = [];
    const { context } = await contextIn({ tracks }, (context) =>
      context.on('after_batch', async ({ items }) => {
        heard.push(items);
        await context.changes.apply(await dating(context, 1, 2000 + heard.length));
      }),
    );
    await context.job('Date', async (job) => {
      for (const id of [1, 2]) await job.apply(() => dating(context, id, 1999));
    });
    expect(heard).toEqual([[1, 2]]);
    expect(context.library.item(1)!.get('year')).toBe(2001);
  });
});
