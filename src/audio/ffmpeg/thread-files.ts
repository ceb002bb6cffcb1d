// Files as a pool thread reads and writes them. FFmpeg's WebAssembly cannot wait, so all of it is synchronous.
import type { ByteSource } from '../types.js';
import { nodeFs } from './node.js';

/** A path under Node, and the file itself in a browser. */
export type Input = string | Blob;

export interface OpenFile extends ByteSource {
  write?(bytes: Uint8Array, position: number): void;
  close(): void;
}

declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

/** Each read of a Blob is a round trip to another process. */
const WINDOW = 1 << 20;

/** A broken header can ask for any offset. */
const isWithin = (position: number, size: number): boolean => position >= 0 && position < size;

function openPath(path: string, flags: 'r' | 'w+'): OpenFile {
  const fs = nodeFs();
  const descriptor = fs.openSync(path, flags);
  let { size } = fs.fstatSync(descriptor);
  return {
    get size() {
      return size;
    },
    read: (into, position) => (isWithin(position, size) ? fs.readSync(descriptor, into, 0, into.length, position) : 0),
    write(bytes, position) {
      for (let at = 0; at < bytes.length;) at += fs.writeSync(descriptor, bytes, at, bytes.length - at, position + at);
      size = Math.max(size, position + bytes.length);
    },
    close: () => fs.closeSync(descriptor),
  };
}

export function openInput(input: Input): OpenFile {
  if (typeof input === 'string') return { ...openPath(input, 'r'), write: undefined };
  const reader = new FileReaderSync!();
  let [start, held] = [0, new Uint8Array()];
  return {
    size: input.size,
    read(into, position) {
      if (!isWithin(position, input.size)) return 0;
      const end = Math.min(position + into.length, input.size);
      if (position < start || end > start + held.length) {
        held = new Uint8Array(reader.readAsArrayBuffer(input.slice(position, Math.max(end, position + WINDOW))));
        start = position;
      }
      const bytes = held.subarray(position - start, end - start);
      into.set(bytes);
      return bytes.length;
    },
    close() {},
  };
}

interface AccessHandle {
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  close(): void;
}

/** A path under Node, and a file of the browser's private storage there. */
export type Output = string | FileSystemFileHandle;

export async function openOutput(output: Output): Promise<OpenFile> {
  if (typeof output === 'string') return openPath(output, 'w+');
  const handle = await (
    output as unknown as { createSyncAccessHandle(): Promise<AccessHandle> }
  ).createSyncAccessHandle();
  let size = 0;
  return {
    get size() {
      return size;
    },
    read: (into, at) => (isWithin(at, size) ? handle.read(into, { at }) : 0),
    write(bytes, at) {
      if (handle.write(bytes, { at }) !== bytes.length) throw new DOMException('No room.', 'QuotaExceededError');
      size = Math.max(size, at + bytes.length);
    },
    close: () => handle.close(),
  };
}
