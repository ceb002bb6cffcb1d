import { digestOf } from '../util/digest.js';

const MAX_BYTES = 16 * 2 ** 20;
const MAX_ENTRY_BYTES = MAX_BYTES / 8;
/** What an entry costs beside its body, which also bounds their number. */
const OVERHEAD = 2048;

interface Entry {
  body: Uint8Array<ArrayBuffer>;
  headers: Headers;
  time: number;
}

/** Any header may hold a credential, so all of them count. The digest keeps keys and tokens out of the cache. */
export const cacheKey = (url: URL, headers: Headers): Promise<string> =>
  digestOf(new TextEncoder().encode(JSON.stringify([url.href, ...headers])));

/** Replies with status 200, in memory alone: nothing reaches the disk or a backup. The least recently used go first. */
export class ReplyCache {
  private readonly entries = new Map<string, Entry>();
  private bytes = 0;

  get(key: string, maxAgeSeconds: number): Entry | undefined {
    const entry = this.entries.get(key);
    // The wall clock, since the other may stand still while the computer sleeps.
    const age = Date.now() - (entry?.time ?? 0);
    if (!entry || age < 0 || age > maxAgeSeconds * 1000) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry;
  }

  set(key: string, body: Entry['body'], given: Headers): void {
    this.delete(key);
    if (body.length > MAX_ENTRY_BYTES || /\bno-store\b/i.test(given.get('Cache-Control') ?? '')) return;
    const headers = new Headers(given);
    headers.delete('Set-Cookie');
    this.entries.set(key, { body, headers, time: Date.now() });
    this.bytes += body.length + OVERHEAD;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= MAX_BYTES) break;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    const entry = this.entries.get(key);
    if (entry) this.bytes -= entry.body.length + OVERHEAD;
    this.entries.delete(key);
  }
}
