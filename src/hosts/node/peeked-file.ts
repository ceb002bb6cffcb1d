import { closeSync, openSync, read } from 'node:fs';
import type { PeekedFile } from '../../platform/file-system.js';

function readBytes(full: string, start: number, length: number): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const descriptor = openSync(full, 'r');
    const { buffer } = Buffer.allocUnsafeSlow(length);
    read(descriptor, new Uint8Array(buffer), 0, length, start, (error, count) => {
      closeSync(descriptor);
      if (error) reject(error);
      else resolve(count === length ? buffer : buffer.slice(0, count));
    });
  });
}

/** Node's own file-backed Blobs cost several times as much as the reads that they make. */
export const peekedFile = (full: string, size: number, lastModified: number): PeekedFile => ({
  size,
  lastModified,
  slice: (start, end) => ({ arrayBuffer: () => readBytes(full, start, Math.max(0, Math.min(end, size) - start)) }),
});
