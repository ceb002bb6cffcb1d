import { openChanges } from '../../src/operations/changes.js';
import type { ChangeEvents, Plan, Step } from '../../src/changes/types.js';
import type { Changes } from '../../src/operations/changes.js';
import { readConfig } from '../../src/config/config.js';
import type { Values } from '../../src/library/fields.js';
import type { LibraryCore } from '../../src/library/library-core.js';
import { openLibrary } from '../../src/session/open-library.js';
import type { Emitter } from '../../src/util/events.js';
import type { FileSystem } from '../../src/platform/file-system.js';
import { createMemoryFileSystem, type MemoryOptions } from '../../src/hosts/memory/file-system.js';
import { join } from '../../src/util/path.js';
import type { Store } from '../../src/platform/store.js';
import { createMemoryStore } from '../../src/library/memory-store.js';
import { readTags } from '../../src/tags/index.js';
import { addTracks } from '../support/library.js';

const FRAME_BYTES = 417;

/** Three MPEG frames with no tags, whose last bytes tell this file from every other. */
export function mp3(identity: string): Uint8Array {
  const bytes = new Uint8Array(3 * FRAME_BYTES);
  for (let frame = 0; frame < 3; frame++) bytes.set([0xff, 0xfb, 0x90, 0], frame * FRAME_BYTES);
  const mark = new TextEncoder().encode(`<<${identity}>>`);
  bytes.set(mark, bytes.length - mark.length);
  return bytes;
}

export const identityOf = (content = '') => /<<([^<>]*)>>$/.exec(Buffer.from(content, 'latin1').toString())?.[1];

/** Every byte, with runs of zeros counted so that a difference can be read. */
const contentOf = async (file: File) =>
  Buffer.from(await file.arrayBuffer())
    .toString('latin1')
    .replace(/\0+/g, (zeros) => `\0${zeros.length};`);

/** Every path with its content, or `/` for a folder. */
export async function treeOf(files: FileSystem, folder = ''): Promise<Record<string, string>> {
  const tree: Record<string, string> = {};
  for (const { name, kind } of await files.list(folder)) {
    const path = join(folder, name);
    if (kind === 'file') tree[path] = await contentOf(await files.open(path));
    else Object.assign(tree, { [path]: '/' }, await treeOf(files, path));
  }
  return tree;
}

/** Every row, but for `mtime`: no browser can set a file's time back. */
export const rowsOf = (library: LibraryCore) =>
  [...library.albums('id+'), ...library.items('id+')].map((model) => JSON.stringify({ ...model.values(), mtime: 0 }));

export interface WorldOptions extends MemoryOptions {
  /** Each gets a file at its `path`, whose identity is that path. */
  tracks?: readonly Values[];
  config?: string;
  disk?: FileSystem;
}

/** A folder and a store, with a library over them that can be opened again as after a crash. */
export class World {
  readonly store = createMemoryStore();
  readonly listeners: Partial<ChangeEvents> = {};
  library!: LibraryCore;
  changes!: Changes;

  private constructor(
    readonly files: FileSystem,
    private readonly config: string,
  ) {}

  static async create({ tracks = [], config = '', disk, ...options }: WorldOptions): Promise<World> {
    const world = new World(disk ?? createMemoryFileSystem(options), config);
    await world.open();
    const rows = [];
    for (const track of tracks) {
      const path = String(track.path);
      const { size, mtime } = await world.files.write(path, new Blob([mp3(path)]));
      rows.push({ ...track, filesize: size, mtime: mtime / 1000 });
    }
    addTracks(world.library, rows);
    await world.library.save();
    return world;
  }

  /** Forgets all that was not saved. `files` and `store` may be stand-ins that lead to the world's own. */
  async open(files = this.files, store: Store = this.store): Promise<void> {
    const events = {
      listens: (name) => name in this.listeners,
      emit: async (name, event) => [await this.listeners[name]?.(event as never)].filter(Boolean),
    } as Emitter<ChangeEvents>;
    this.library = await openLibrary({ config: readConfig(this.config), store });
    this.changes = openChanges({ library: this.library, files, store, events });
  }

  tree(): Promise<Record<string, string>> {
    return treeOf(this.files);
  }

  async paths(): Promise<string[]> {
    const entries = Object.entries(await this.tree());
    return entries.flatMap(([path, content]) => (content === '/' ? [] : [path])).sort();
  }

  trackPaths(): string[] {
    return this.library.items('id+').map(({ path }) => path);
  }

  async overwrite(path: string, content: string | Uint8Array): Promise<void> {
    await this.files.write(path, new Blob([content]), (await this.files.stat(path)) ?? undefined);
  }

  setCover(album: number, artpath: string): void {
    this.library.apply([this.library.editing('album', album, { artpath })!]);
  }
}

export const planOf = (...steps: Step[]): Plan => ({ label: 'Test', steps, notes: [] });
export const text = (content: string) => new TextEncoder().encode(content);
export const tagsOf = async (world: World, path: string) => readTags(await world.files.open(path));

export async function edit({ changes, library }: World, id: number, values: Values, options = {}) {
  return changes.apply(await changes.planEdit([library.editing('item', id, values)], options));
}

/** Holds whoever awaits `wait`, until it is opened. */
export function gate() {
  let [open, arrive] = [() => {}, () => {}];
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  return { open, reached, wait: () => (arrive(), opened) };
}
