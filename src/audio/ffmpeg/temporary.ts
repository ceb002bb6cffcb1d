import { LargeFile } from '../../util/large-file.js';
import { lyingAt } from '../../util/local-file.js';
import { nodeFs, Scratch } from './node.js';

/** Where a program writes. It is on disk, since muxers seek back and an output can be of any size. */
export interface Temporary<Place> {
  place: Place;
  /** Nothing, if nothing was written. */
  open(): Promise<Blob | undefined>;
  dispose(this: void): Promise<void>;
}

const FOLDER = 'chard-audio';
/** Node's own Blobs copy all that they read, and cannot pass 4 GiB. */
const LARGE = 32 << 20;
const A_DAY = 86_400_000;

export function temporaryOnDisk(scratch: Scratch, name: string): Temporary<string> {
  const [fs, place] = [nodeFs(), scratch.path(name)];
  async function read(into: Uint8Array, position: number): Promise<void> {
    const handle = await fs.promises.open(place);
    try {
      const { bytesRead } = await handle.read(into, 0, into.length, position);
      if (bytesRead < into.length) throw new DOMException('The file was cut short.', 'NotReadableError');
    } finally {
      await handle.close();
    }
  }
  return {
    place,
    async open() {
      const size = fs.statSync(place, { throwIfNoEntry: false })?.size;
      if (!size) return undefined;
      if (size >= LARGE) return lyingAt(place, new LargeFile([{ start: 0, end: size, read }], name));
      return lyingAt(place, new File([await fs.openAsBlob(place)], name));
    },
    dispose: async () => scratch.dispose(),
  };
}

let swept: Promise<void> | undefined;

/** Removes what a closed tab left. Newer files may be another tab's. */
async function sweep(folder: FileSystemDirectoryHandle): Promise<void> {
  for await (const name of folder.keys()) {
    if (!(Date.now() - parseInt(name) < A_DAY)) await folder.removeEntry(name).catch(() => undefined);
  }
}

export async function temporaryInBrowser(name: string): Promise<Temporary<FileSystemFileHandle>> {
  const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
  await (swept ??= sweep(folder));
  const unique = `${Date.now()}-${crypto.randomUUID()}-${name}`;
  const place = await folder.getFileHandle(unique, { create: true });
  return {
    place,
    open: () => place.getFile().then((file) => (file.size ? file : undefined)),
    async dispose() {
      // A thread that was ended keeps its lock for a moment.
      const later = (): void => void setTimeout(() => folder.removeEntry(unique).catch(() => undefined), 5000);
      await folder.removeEntry(unique).catch(later);
    },
  };
}
