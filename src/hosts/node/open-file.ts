import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { LargeFile, type Extent } from '../../util/large-file.js';
import { lyingAt } from '../../util/local-file.js';
import { raw } from './raw-paths.js';

/** Well below the 4 GiB at which Node 20's own Blobs wrap, so that new tags cannot take a file past that. */
const LARGE = 2 ** 31;
const MOST_IN_A_READ = 1 << 30;

const stale = (): DOMException => new DOMException('The file has changed since it was opened.', 'NotReadableError');

/** Like a browser's File, it cannot be read once the file has changed. */
export async function openFile(full: string): Promise<File> {
  const { size, mtimeMs } = fs.statSync(raw(full));
  const options = { lastModified: Math.floor(mtimeMs) };
  if (size < LARGE) return lyingAt(full, new File([await fs.openAsBlob(raw(full))], basename(full), options));

  const read: Extent['read'] = async (into, position) => {
    const handle = await open(raw(full)).catch(() => Promise.reject(stale()));
    try {
      for (let at = 0; at < into.length;) {
        const { bytesRead } = await handle.read(into, at, Math.min(into.length - at, MOST_IN_A_READ), position + at);
        if (bytesRead === 0) throw stale();
        at += bytesRead;
      }
      const now = await handle.stat();
      if (now.size !== size || now.mtimeMs !== mtimeMs) throw stale();
    } finally {
      await handle.close();
    }
  };
  return lyingAt(full, new LargeFile([{ start: 0, end: size, read }], basename(full), options));
}

const CHUNK = 4 << 20;

export async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < blob.size; start += CHUNK) {
    yield new Uint8Array(await blob.slice(start, start + CHUNK).arrayBuffer());
  }
}
