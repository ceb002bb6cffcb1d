import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';

const CHUNK = 1 << 20;

/** A SHA-256 that is fed in pieces, which a browser's own cannot be. */
export function startDigest(): { add(bytes: Uint8Array): void; end(): string } {
  // Node's own is ten times as fast.
  const native = globalThis.process?.getBuiltinModule?.('node:crypto').createHash('sha256');
  if (native) return { add: (bytes) => void native.update(bytes), end: () => native.digest('hex') };
  const hash = sha256.create();
  return { add: (bytes) => void hash.update(bytes), end: () => bytesToHex(hash.digest()) };
}

export async function digestOfFile(file: Blob): Promise<string> {
  const digest = startDigest();
  for (let start = 0; start < file.size; start += CHUNK) {
    digest.add(new Uint8Array(await file.slice(start, start + CHUNK).arrayBuffer()));
  }
  return digest.end();
}
