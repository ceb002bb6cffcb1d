import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { StalePlanError } from '../../../src/changes/errors.js';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import type { Values } from '../../../src/library/fields.js';
import { isProblem, readTrack } from '../../../src/operations/refresh/read-tracks.js';
import { isScanning, scanFolder } from '../../../src/operations/refresh/scan.js';
import { walk } from '../../../src/operations/refresh/walk.js';
import { audioBytes } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

/** More than are read ahead, so that some reads begin after an interruption. */
const TRACKS = 30;
const pathOf = (n: number) => `album ${n % 5}/${n}.mp3`;
const made = new Map<string, Promise<Uint8Array>>();

/** Its `isrc` tells it from all others, whatever becomes of it. */
function song(n: number, tags: Values = {}): Promise<Uint8Array> {
  const all = { isrc: String(n), title: `Song ${n}`, artist: 'Low', album: `Album ${n % 5}`, track: n + 1, ...tags };
  const key = JSON.stringify(all);
  if (!made.has(key)) made.set(key, audioBytes('mp3', all));
  return made.get(key)!;
}

// Time passes at every look, so a scan gives way after each folder and each file.
beforeEach(() => {
  let now = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 250));
});
afterEach(() => vi.restoreAllMocks());

async function setUp({ scanned = true, ignoreCase = false } = {}) {
  const files = createMemoryFileSystem({ ignoreCase });
  const session = await testSession({ config: 'directory: /music', host: { files } });
  const { library, changes } = session;
  const put = async (path: string, bytes: Uint8Array) =>
    files.write(path, new Blob([bytes as BlobPart]), (await files.stat(path)) ?? undefined);
  for (let n = 0; n < TRACKS; n++) await put(pathOf(n), await song(n));
  const scan = (...actions: [at: number, action: () => Promise<unknown>][]) => {
    let piece = 0;
    return scanFolder(session, {
      async checkpoint() {
        for (const [at, action] of actions) if (at === piece) await action();
        piece++;
      },
    });
  };
  if (scanned) await scan();
  library.apply(library.items().map((item) => library.editing('item', item.id, { rating: `r${item.get('isrc')}` })!));
  const row = (n: number) => library.items().find((item) => item.get('isrc') === String(n));
  const edit = async (n: number, values: Values, write: boolean) =>
    changes.apply(await changes.planEdit([library.editing('item', row(n)!.id, values)], { write, move: false }));
  const move = (n: number, to: string) =>
    changes.apply({ label: 'Move', notes: [], steps: [{ kind: 'move', item: row(n)!.id, from: row(n)!.path, to }] });
  const remove = async (n: number, trash = false) => changes.apply(await changes.planRemoval([row(n)!.id], { trash }));
  return { session, library, changes, files, put, scan, row, edit, move, remove };
}

/** A piece after the listing and all comparisons, while the last new file is read. */
const LATE = 7 + TRACKS;

describe('while a scan runs', () => {
  it('an edit is not overwritten by a file that had changed, whose other news is taken', async () => {
    const { put, scan, edit, row } = await setUp();
    await put(pathOf(0), await song(0, { title: 'Outside', composer: 'Outside' }));
    await scan([20, () => edit(0, { title: 'Mine' }, false)]);
    expect(row(0)!.format('$title $composer')).toBe('Mine Outside');
  });

  it('an edit that is undone again leaves the last word to the file', async () => {
    const { changes, put, scan, edit, row } = await setUp();
    await put(pathOf(0), await song(0, { title: 'Outside' }));
    await scan([20, () => edit(0, { title: 'Mine' }, false)], [22, () => changes.undo()]);
    expect(row(0)!.get('title')).toBe('Outside');
  });

  it('a rename to another case is no loss and no new file, on a disk that ignores case', async () => {
    const { scan, move, row, library } = await setUp({ ignoreCase: true });
    const report = await scan([5, () => move(0, 'album 0/zero.mp3')], [6, () => move(0, 'album 0/ZERO.mp3')]);
    expect(report).toMatchObject({ added: 0, removed: 0, unseen: [], problems: [] });
    expect([library.count('item'), row(0)!.path]).toEqual([TRACKS, 'album 0/ZERO.mp3']);
  });

  it('a file that comes back during a pause keeps its track', async () => {
    const { files, put, scan, row } = await setUp();
    await files.move(pathOf(0), '.away/0.mp3');
    await put('new/a.mp3', await song(50));
    const report = await scan([LATE, () => files.move('.away/0.mp3', pathOf(0))]);
    expect([report.removed, row(0)!.get('rating')]).toEqual([0, 'r0']);
  });

  it('a removal outlasts it, and the next scan', async () => {
    const { scan, remove, row } = await setUp();
    await scan([20, () => remove(0)]);
    expect([(await scan()).dismissed, row(0)]).toEqual([[pathOf(0)], undefined]);
  });

  it('a new track that is removed before it has an album gets one when that is undone', async () => {
    const { changes, scan, remove, row } = await setUp({ scanned: false });
    await scan([0, () => remove(0)], [10, () => changes.undo()]);
    expect(row(0)!.album()!.items()).toHaveLength(TRACKS / 5);
  });

  it('a second scan waits, and can be cancelled while it does', async () => {
    const { session, library, scan } = await setUp({ scanned: false });
    const stop = new AbortController();
    const later: ReturnType<typeof scan>[] = [];
    const first = await scan([
      3,
      async () => {
        later.push(scanFolder(session, { signal: stop.signal }), scan());
        stop.abort();
        expect(await later[0]).toMatchObject({ cancelled: true, added: 0 });
        expect(isScanning(library)).toBe(true);
      },
    ]);
    expect([first.added, (await later[1]!).added, library.count('album')]).toEqual([TRACKS, 0, 5]);
  });

  it('an edit that waits for its turn runs before the scan ends', async () => {
    const { session, edit } = await setUp();
    const order: string[] = [];
    const scanning = scanFolder(session).then(() => order.push('scan'));
    await edit(0, { title: 'Mine' }, true).then(() => order.push('edit'));
    await scanning;
    expect(order).toEqual(['edit', 'scan']);
  });
});

const track = fc.nat(TRACKS - 1);
const outsideChanges = fc.uniqueArray(fc.tuple(track, fc.constantFrom('retag', 'move', 'both', 'delete', 'add')), {
  selector: ([n]) => n,
  maxLength: 20,
  size: 'max',
});
const KINDS = ['edit', 'write', 'move', 'remove', 'trash', 'import', 'undo', 'scan'] as const;
const interruptions = fc.array(fc.tuple(fc.nat(50), fc.constantFrom(...KINDS), track), { maxLength: 30, size: 'max' });

it('never doubles, drops or overwrites, whatever comes between its pieces', { timeout: 120_000 }, () =>
  fc.assert(
    fc.asyncProperty(fc.boolean(), outsideChanges, interruptions, async (scanned, outside, planned) => {
      const { session, library, changes, files, put, scan, row, edit, move, remove } = await setUp({ scanned });
      const retagged = new Set<string>();
      for (const [n, kind] of outside) {
        if (kind === 'retag' || kind === 'both') {
          await put(pathOf(n), await song(n, { composer: 'Outside' }));
          retagged.add(String(n));
        }
        if (kind === 'move' || kind === 'both') await files.move(pathOf(n), `${n % 2 ? 'a' : 'z'} outside/${n}.mp3`);
        if (kind === 'delete') await files.remove(pathOf(n));
        if (kind === 'add') await put(`new/${n}.mp3`, await song(100 + n));
      }

      let turn = 0;
      const scans: Promise<unknown>[] = [];
      const actions: Record<(typeof KINDS)[number], (n: number) => Promise<unknown>> = {
        edit: (n) => edit(n, { comments: `edit ${turn}` }, false),
        write: (n) => edit(n, { grouping: `edit ${turn}` }, true),
        move: (n) => move(n, `album ${turn % 5}/moved ${turn}.mp3`),
        remove: (n) => remove(n),
        trash: (n) => remove(n, true),
        async import() {
          await put(`.in/${turn}.mp3`, await song(200 + turn));
          expect((await command(session, `import -A -m -s .in/${turn}.mp3`)).status).toBe(0);
        },
        undo: async () => changes.history().some(({ state }) => state === 'done') && changes.undo(),
        scan: async () => scans.push(scan()),
      };
      const state = () =>
        new Map(library.items().map((item) => [String(item.get('isrc')), item.format('$comments|$grouping')]));
      /** What the user last saw of each track that their changes touched. `undefined`: removed. */
      const expected = new Map<string, string | undefined>();
      const everRemoved = new Set<string>();
      async function interrupt(kind: (typeof KINDS)[number], n: number) {
        turn++;
        if (!row(n) && !['import', 'undo', 'scan'].includes(kind)) return;
        const before = state();
        await actions[kind](n).catch((cause: unknown) => expect(cause).toBeInstanceOf(StalePlanError));
        const after = state();
        for (const key of new Set([...before.keys(), ...after.keys()])) {
          if (before.get(key) !== after.get(key)) expected.set(key, after.get(key));
          if (!after.has(key)) everRemoved.add(key);
        }
      }
      const report = await scan(
        ...planned.map(([at, kind, n]): Parameters<typeof scan>[0] => [at, () => interrupt(kind, n)]),
      );
      expect(report.problems).toEqual([]);
      expect(report.unseen).toEqual([]);
      await Promise.all(scans);

      const onDisk = new Map<string, string>();
      for await (const folder of walk(files, '', session.config)) {
        for (const path of folder.files) {
          const file = await readTrack(files, path);
          if (!isProblem(file)) onDisk.set(String(file.values.isrc), path);
        }
      }
      // A removed track whose file has changed or moved is rightly new to a scan.
      const isOpen = (key: string) =>
        everRemoved.has(key) && outside.some(([n, kind]) => String(n) === key && kind !== 'add');
      const isRemoved = (key: string) => expected.has(key) && expected.get(key) === undefined;
      const rows = library.items().map((item) => [String(item.get('isrc')), item.path] as const);
      expect(new Set(rows.map(([key]) => key)).size).toBe(rows.length);
      expect(rows.filter(([key]) => !isOpen(key)).sort()).toEqual(
        [...onDisk].filter(([key]) => !isOpen(key) && !isRemoved(key)).sort(),
      );
      for (const [key] of rows.filter(([key]) => !isOpen(key))) {
        const item = row(Number(key))!;
        expect(item.format('$comments|$grouping'), key).toBe(expected.get(key) ?? '|');
        if (scanned && Number(key) < TRACKS) expect(item.get('rating'), key).toBe(`r${key}`);
        if (retagged.has(key)) expect(item.get('composer'), key).toBe('Outside');
        if (Number(key) < 200) expect(item.album()?.get('album'), key).toBe(item.get('album'));
      }
      expect(library.albums().filter((album) => album.items().length === 0)).toEqual([]);
    }),
    { seed: 13, numRuns: 25 },
  ),
);
