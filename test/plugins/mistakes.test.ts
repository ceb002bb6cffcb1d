// What a plugin in JavaScript gets wrong, with no compiler to tell it.
import { expect, test } from 'vitest';
import type { Item, PluginContext } from '../../src/plugins/api/index.js';
import { contextIn } from './support.js';

const tracks = [{ title: 'One', album: 'Trust', path: 'a.mp3' }];
const planOf = (...steps: unknown[]) => ({ label: 'Try', steps, notes: [] }) as never;
const storing = (after: unknown) => ({ kind: 'records', records: [{ name: 'settings', key: 'mix', after }] });

test.each<[string, unknown]>([
  ['steps[1] must be an object', undefined],
  ['steps[1].data must be a Uint8Array', { kind: 'write', path: 'a', data: new Blob(['a']) }],
  ['steps[1].path must be a path', { kind: 'write', data: new Uint8Array(1) }],
  ['steps[1].to must be a path', { kind: 'move', from: 'a.mp3' }],
  ['steps[1].mode must be move, copy', { kind: 'transfer', from: 'a.mp3', to: 'b.mp3' }],
  ['steps[1].rows must be a list of changes', { kind: 'rows', rows: { kind: 'item', id: 1 } }],
  ['steps[1].tags must be an object', { kind: 'tags', path: 'a.mp3' }],
  ['steps[1].item must be an id', { kind: 'trash', path: 'a.mp3', item: { id: 1 } }],
  ['steps[1].cover must be a Uint8Array', { kind: 'tags', path: 'a.mp3', tags: {}, cover: new Blob([]) }],
  ['steps[1].pictures must be a list of pictures', { kind: 'tags', path: 'a.mp3', tags: {}, pictures: [{}] }],
  ['steps[1].records must be a list', { kind: 'records', records: {} }],
  ['of the kind "constructor"', { kind: 'constructor' }],
  ['"mix" cannot hold a Uint32Array', storing({ ids: Uint32Array.of(1) })],
  ['"mix" cannot hold a Set', storing(new Set([1]))],
])('a plan is refused whole: %s', async (message, step) => {
  const { changes, settings } = (await contextIn({ tracks })).context;
  await expect(changes.apply(planOf(storing(1), step))).rejects.toThrow(message);
  expect([changes.history(), settings.keys()]).toEqual([[], []]);
});

test('a rows step passes over an edit that changes nothing', async () => {
  const { changes, library } = (await contextIn({ tracks })).context;
  const rows = [library.editing('item', 1, { title: 'One' }), library.editing('item', 1, { year: 2002 })];
  expect(await changes.apply(planOf({ kind: 'rows', rows }))).toMatchObject({ done: 1, problems: [] });
  expect(library.item(1)!.get('year')).toBe(2002);
});

test('History has words for a plan whose label is a message, or missing', async () => {
  const { changes, msg } = (await contextIn()).context;
  for (const [path, label] of Object.entries({ a: msg('save', 'Save {name}', { name: 'a' }), b: undefined }))
    await changes.apply({ label, steps: [{ kind: 'write', path, data: new Uint8Array(1) }] } as never);
  expect(changes.history()).toMatchObject([
    { label: 'A change by mine' },
    { label: 'Save a', title: { phrase: 'Save {name}' } },
  ]);
});

test.each<[string, (context: PluginContext, item: never) => unknown]>([
  ['tracks must be a list such as', ({ albums }, item) => albums.group([item])],
  ['tracks must be a list such as', ({ albums }, item) => albums.values([item])],
  ['changes must be a list of changes', ({ albums }, item) => albums.planEdit(item)],
  ['album must be an id', ({ covers }, album) => covers.planFiles([{ album, cover: null }])],
  ['tracks must be a list of ids', ({ covers }, item) => covers.planEmbedding([item], null)],
  ['file must be a Blob', ({ covers }, item: Item) => covers.embedded(item.path as never)],
  ['files must be a folder', ({ covers }) => covers.findInFolders(['a'] as never, [])],
  ['ids must be a list of ids', ({ format }, item) => format.models('item', [item])],
  ['kind must be "item" or "album"', ({ format }) => format.models('track' as never, [1])],
  ['model must be an album or a track', ({ format }) => format.model(1 as never)],
  ['among must be a list of ids', ({ findDuplicates }, item) => findDuplicates({ among: [item] })],
  ['group must be a list of ids', ({ mergingDuplicates }, item) => mergingDuplicates('item', [item])],
  ['by must be "numbers"', ({ findIncompleteAlbums }) => findIncompleteAlbums({ by: 'total' as never })],
  ['album must be an id', ({ missingTrackNumbers }, item) => missingTrackNumbers(item)],
])('an argument is named: %s (%#)', async (message, call) => {
  const { context } = await contextIn({ tracks });
  await expect(async () => call(context, context.library.item(1) as never)).rejects.toThrow(message);
});
