// What Chard has put on a device. It is kept with the library, where neither a full device nor a pulled plug can harm
// it. The device holds only a small file with its id.
import { msg } from '../../../i18n/message.js';
import type { LibraryCore } from '../../../library/library-core.js';
import type { FileStat, FileSystem } from '../../../platform/file-system.js';
import { digestOf } from '../../../util/digest.js';
import { ChardError } from '../../../util/errors.js';
import { dirname, isAbsolute, join } from '../../../util/path.js';

export const MARKER = '.chard-device';
const PIECE = 4 << 20;

export interface DeviceFolder {
  files: FileSystem;
  root: string;
  /** For messages. */
  name: string;
  /** The same for the same folder each time, also when nothing is there. */
  place: string;
}

export interface Content {
  /** Changes with all that the file was made from. */
  stamp: string;
  size: number;
  digest: string;
}

export interface Entry {
  /** The track that it is a copy of. */
  item?: number;
  /** As it was last written. */
  written?: Content & { mtime: number };
  /** What was about to be written when the run ended. */
  writing?: Content;
}

/** `absent` is also an empty file, as a pulled plug leaves. `changed` is the user's from then on. */
export type Found =
  { state: 'absent' | 'changed'; stat: FileStat | null } | { state: 'ours'; stat: FileStat; content: Content };

/** In pieces, since the platform's digest is far quicker than a script's and takes no stream. */
export async function contentDigest(file: Blob): Promise<string> {
  const digests: string[] = [];
  for (let at = 0; at < file.size; at += PIECE)
    digests.push(await digestOf(new Uint8Array(await file.slice(at, at + PIECE).arrayBuffer())));
  return stampOf(digests);
}

export const stampOf = async (value: unknown): Promise<string> =>
  (await digestOf(new TextEncoder().encode(JSON.stringify(value)))).slice(0, 32);

/** A restored library may hold any path. */
const staysInside = (path: string): boolean => !isAbsolute(path) && !/\\|(^|\/)\.{0,2}(\/|$)/.test(path);

const unplugged = ({ name }: DeviceFolder): ChardError =>
  new ChardError(
    msg('device-away', '"{name}" cannot be reached. Plug it in, then copy again: what is done stays done.', { name }),
  );

export class Device {
  private constructor(
    private readonly library: LibraryCore,
    readonly folder: DeviceFolder,
    /** None until something is first copied to it. */
    public id: string | undefined,
    /** Music was copied to this place before, and now it is empty: a mount point looks like that. */
    readonly seemsAway: boolean,
  ) {}

  static async open(library: LibraryCore, folder: DeviceFolder): Promise<Device> {
    const { files, root, place } = folder;
    const isKnown = library.records('device-places').get(place) !== undefined;
    const entries = await files.list(root).catch(async () => {
      // A first copy may make its folder, but not the way to it.
      if (isKnown || !root || (await files.stat(root)) || !(await files.stat(dirname(root)))) throw unplugged(folder);
      return [];
    });
    return new Device(library, folder, await idOf(folder), isKnown && entries.length === 0);
  }

  at(path: string): string {
    return join(this.folder.root, path);
  }

  entries(): Map<string, Entry> {
    const all = this.id === undefined ? [] : this.records.entries(`${this.id}/`);
    const named = all.map(([key, entry]) => [key.slice(`${this.id}/`.length), entry] as const);
    return new Map(named.filter(([path]) => staysInside(path)));
  }

  entry(path: string): Entry | undefined {
    return this.records.get(`${this.id}/${path}`);
  }

  set(path: string, entry: Entry | undefined): void {
    if (entry) this.records.set(`${this.id}/${path}`, entry);
    else this.records.delete(`${this.id}/${path}`);
  }

  async mark(): Promise<void> {
    const { files, place } = this.folder;
    this.id ??= await idOf(this.folder);
    if (this.id === undefined) {
      const id = crypto.randomUUID();
      const text = `${id}\nChard knows this folder by this file, and so which files it may remove from it.\n`;
      await files.write(this.at(MARKER), new Blob([text]), (await files.stat(this.at(MARKER))) ?? undefined);
      await files.flush?.();
      this.id = id;
    }
    await this.requirePresent();
    this.library.records('device-places').set(place, this.id);
  }

  /** Without it, files would go to the folder that the device was mounted on, or to another device there. */
  async requirePresent(): Promise<void> {
    if ((await idOf(this.folder).catch(() => undefined)) !== this.id) throw unplugged(this.folder);
  }

  /** A file's time proves little: FAT shifts it with the time zone, and taggers can keep it. `trust` spares the reading. */
  async look(path: string, entry: Entry, trust: 'size' | 'time' | 'bytes'): Promise<Found> {
    const { files } = this.folder;
    const stat = await files.stat(this.at(path));
    if (!stat || (stat.kind === 'file' && stat.size === 0)) return { state: 'absent', stat };
    const { written, writing } = entry;
    const likely = [writing, written].filter((one) => one?.size === stat.size && stat.kind === 'file');
    if (likely.length === 0) return { state: 'changed', stat };
    const isTrusted = trust === 'size' || (trust === 'time' && written?.mtime === stat.mtime);
    if (written && !writing && isTrusted) return { state: 'ours', stat, content: written };
    const digest = await contentDigest(await files.open(this.at(path)));
    const content = likely.find((one) => one?.digest === digest);
    return content ? { state: 'ours', stat, content } : { state: 'changed', stat };
  }

  private get records() {
    return this.library.records<Entry>('device-files');
  }
}

async function idOf({ files, root }: DeviceFolder): Promise<string | undefined> {
  const path = join(root, MARKER);
  if (!(await files.stat(path))) return undefined;
  return /^[\da-f-]{36}$/.exec(await (await files.open(path)).slice(0, 36).text())?.[0];
}
