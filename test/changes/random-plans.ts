import fc from 'fast-check';
import type { Plan, Producer, RecordEdit, Step } from '../../src/changes/types.js';
import type { Move, MovePreview } from '../../src/library/contracts/paths.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import { foldPath, join } from '../../src/util/path.js';
import { World, mp3 } from './world.js';

// Few names, some of them equal but for case or Unicode form, so that chains, swaps and collisions are common.
const FOLDERS = ['a', 'A', 'a/x', 'A/X', 'b', 'é', 'e\u0301'];
const NAMES = ['one', 'ONE', 'two'];
const place = fc
  .tuple(fc.constantFrom(...FOLDERS), fc.constantFrom(...NAMES))
  .map(([folder, name]) => `${folder}/${name}`);

export const scenarios = fc.record({
  kind: fc.constantFrom(
    'moves',
    'moves',
    'rotation',
    'respelling',
    'edit',
    'removal',
    'import',
    'production',
    'records',
  ),
  ignoreCase: fc.boolean(),
  flag: fc.boolean(),
  tracks: fc.uniqueArray(fc.record({ from: place, to: place, album: fc.constantFrom('P', 'Q', '') }), {
    selector: ({ from }) => foldPath(from),
    minLength: 2,
    maxLength: 4,
  }),
  others: fc.uniqueArray(
    fc.tuple(
      fc.constantFrom(...FOLDERS),
      fc.constantFrom('cover.jpg', 'one.lrc', '.DS_Store', 'scans/1.png', 'two.mp3'),
    ),
    { selector: (parts) => foldPath(parts.join('/')), maxLength: 3 },
  ),
});
export type Scenario = typeof scenarios extends fc.Arbitrary<infer Value> ? Value : never;

/** The same path as the disk spells it, which for one that ignores case is as its first user did. */
function speller(ignoreCase: boolean): (path: string) => string {
  const known = new Map<string, string>();
  return (path) =>
    path.split('/').reduce((above, name) => {
      const spelt = join(above, name);
      if (ignoreCase && !known.has(foldPath(spelt))) known.set(foldPath(spelt), spelt);
      return known.get(foldPath(spelt)) ?? spelt;
    }, '');
}

export async function worldFor(scenario: Scenario) {
  const spell = speller(scenario.ignoreCase);
  const tracks = scenario.tracks.map(({ from, album }, n) => ({ path: spell(`${from}.mp3`), album, title: `t${n}` }));
  const taken = new Set(tracks.map(({ path }) => foldPath(path)));
  const others = scenario.others.map((parts) => spell(parts.join('/'))).filter((path) => !taken.has(foldPath(path)));
  const files = Object.fromEntries(others.map((path) => [path, `<<${path}>>`]));
  const config = 'paths:\n  default: $album/$title\n  singleton: a/$title';
  const world = await World.create({ tracks, files, config, ignoreCase: scenario.ignoreCase });
  const cover = others.find((path) => path.endsWith('cover.jpg'));
  if (cover && world.library.album(1)) world.setCover(1, cover);
  world.library.records('playlists').set('all', [1, 2]);
  await world.library.save();
  const incoming = { 'new/1.mp3': mp3('new/1.mp3'), 'new/2.mp3': mp3('new/2.mp3'), 'new/.DS_Store': '<<clutter>>' };
  return { world, source: createMemoryFileSystem({ files: incoming }) };
}

function previewOf(paths: string[], destination: (path: string, n: number) => string): MovePreview {
  const moves = paths.map((from, n): Move => {
    const to = destination(from, n);
    return { id: n + 1, from, to, rule: 'default', status: from === to ? 'stays' : 'moves' };
  });
  return { moves, warnings: [], counts: { moves: 0, stays: 0, collides: 0, taken: 0, failed: 0 } };
}

function importing({ library }: World, moves: boolean, folder: string): Plan {
  const album = library.adding('album', { album: 'New' });
  const tracks = [1, 2].map((n) => {
    const path = `${folder}/new ${n}.mp3`;
    return {
      from: `new/${n}.mp3`,
      path,
      row: library.adding('item', { path, album_id: album.id, title: `new/${n}.mp3` }),
    };
  });
  const mode = moves ? 'move' : 'copy';
  const steps: Step[] = [
    ...tracks.map(({ from, path, row }): Step => ({
      kind: 'transfer',
      mode,
      source: 'in',
      from,
      to: path,
      item: row.id,
      rows: [album, row],
    })),
    { kind: 'tags', path: tracks[0]!.path, item: tracks[0]!.row.id, tags: { album: 'New' } },
    { kind: 'write', path: `${folder}/new.png`, data: new TextEncoder().encode('picture'), artOf: album.id },
    ...(moves ? [{ kind: 'prune', source: 'in', path: 'new' } as const] : []),
  ];
  return { label: 'Import', steps, notes: [] };
}

const streamOf = (bytes: Uint8Array): Producer =>
  async function* () {
    yield bytes.subarray(0, 100);
    yield bytes.subarray(100);
  };

/** A new track that is then tagged, a new file in new folders, and with `replaces` a track's own file made again. */
function producing({ library }: World, replaces: boolean, folder: string): Plan {
  const path = `${folder}/made.mp3`;
  const row = library.adding('item', { path, title: 'made' });
  const old = library.item(1)!.path;
  const again = Uint8Array.from([...mp3('padding'), ...mp3(old)]);
  const steps: Step[] = [
    { kind: 'produce', path, produce: streamOf(mp3('made')), item: row.id, rows: [row] },
    { kind: 'produce', path: 'out/deep/side.bin', produce: () => new Blob(['side']).stream() },
    ...(replaces ? [{ kind: 'produce', path: old, produce: streamOf(again), item: 1, replace: true } as const] : []),
    { kind: 'tags', path, item: row.id, tags: { album: 'New' } },
    { kind: 'records', records: [{ name: 'playlists', key: 'made', after: [row.id] }], follows: row.id },
  ];
  return { label: 'Produce', steps, notes: [] };
}

/** Records change before and after a move, so that a failure can fall between them. */
async function listing({ changes }: World, preview: MovePreview): Promise<Plan> {
  const plan = await changes.planMoves(preview);
  const edit = (...records: Omit<RecordEdit, 'name'>[]): Step => ({
    kind: 'records',
    records: records.map((record) => ({ name: 'playlists', ...record })),
  });
  const first = edit({ key: 'all', before: [1, 2], after: [2, 1] }, { key: 'new', after: { tracks: [1] } });
  return { ...plan, steps: [first, ...plan.steps, edit({ key: 'all', before: [2, 1] })] };
}

export async function planFor({ kind, tracks, flag }: Scenario, world: World): Promise<Plan> {
  const { changes, library } = world;
  const paths = world.trackPaths();
  switch (kind) {
    case 'rotation':
      return changes.planMoves(previewOf(paths, (_, n) => paths[(n + 1) % paths.length]!));
    case 'respelling':
      return changes.planMoves(
        previewOf(paths, (path) => (flag ? path.toUpperCase() : path.normalize('NFD').toLowerCase())),
      );
    case 'edit':
      return changes.planEdit(
        [1, 2].map((id) => library.editing('item', id, { title: NAMES[id]!, mood: 'calm' })),
        { write: true, move: flag },
      );
    case 'removal':
      return changes.planRemoval(flag ? [1] : library.ids('item'), { trash: true });
    case 'import':
      return importing(world, flag, tracks[0]!.to.split('/')[0]!);
    case 'production':
      return producing(world, flag, tracks[0]!.to.split('/')[0]!);
    case 'records':
      return listing(
        world,
        previewOf(paths, (_, n) => `${tracks[n]!.to}.mp3`),
      );
    default:
      return changes.planMoves(previewOf(paths, (_, n) => `${tracks[n]!.to}.mp3`));
  }
}
