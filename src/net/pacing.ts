import PQueue from 'p-queue';
import { tooBusy } from './errors.js';
import type { RateLimit } from './types.js';

// In milliseconds.
/** For a host that no plugin gives a limit for. */
const DEFAULT_GAP = 100;
/** MusicBrainz blocks an address that asks faster, whatever a config or a plugin says. */
const MUSICBRAINZ_GAP = 1000;
/** A request fails at once rather than wait longer for a busy host. */
export const LONGEST_WAIT = 60_000;
/** A mistaken Retry-After must not shut a host out for days. */
const LONGEST_HOLD = 3_600_000;

export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    }, Math.ceil(milliseconds));
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/** Spaces the requests to one host, in the order in which they came. */
export class Pacer {
  /** Set while the last request found no connection, so that being offline costs one round of retries, not one each. */
  isDown = false;
  private readonly queue = new PQueue({ concurrency: 1 });
  /** By plugin, so that a config change replaces a plugin's own limit and no other. */
  private readonly gaps = new Map<string | undefined, number>();
  private sentAt = -Infinity;
  private heldUntil = -Infinity;

  constructor(
    private readonly host: string,
    private readonly defaults: { gap: number; leastGap: number },
  ) {}

  get gap(): number {
    const { gap, leastGap } = this.defaults;
    return Math.max(leastGap, ...(this.gaps.size > 0 ? this.gaps.values() : [gap]));
  }

  limit(plugin: string | undefined, { requests, seconds }: RateLimit): void {
    this.gaps.set(plugin, (seconds * 1000) / requests);
  }

  /** The host said that it is busy, which holds for every plugin. */
  holdFor(milliseconds: number): void {
    this.heldUntil = Math.max(this.heldUntil, performance.now() + Math.min(milliseconds, LONGEST_HOLD));
  }

  /** How much longer the host has asked to be left alone, in milliseconds. */
  get heldFor(): number {
    return this.heldUntil - performance.now();
  }

  /** Counts a request as sent now. */
  sent(): void {
    this.sentAt = performance.now();
  }

  /** Resolves when the caller may send one request. */
  async turn(signal?: AbortSignal): Promise<void> {
    const wait = async (): Promise<void> => {
      for (;;) {
        const now = performance.now();
        if (this.heldFor > LONGEST_WAIT) throw tooBusy(this.host);
        const left = Math.max(this.sentAt + this.gap, this.heldUntil) - now;
        if (left <= 0) return this.sent();
        await sleep(Math.min(left, LONGEST_WAIT), signal);
      }
    };
    await this.queue.add(wait, { signal });
  }
}

export function createPacers(): (url: URL) => Pacer {
  const pacers = new Map<string, Pacer>();
  return (url) => {
    const isMusicBrainz = /(^|\.)musicbrainz\.org\.?$/.test(url.hostname);
    const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
    const host = isMusicBrainz ? 'musicbrainz.org' : url.host;
    const defaults = { gap: isLoopback ? 0 : DEFAULT_GAP, leastGap: isMusicBrainz ? MUSICBRAINZ_GAP : 0 };
    if (!pacers.has(host)) pacers.set(host, new Pacer(host, defaults));
    return pacers.get(host)!;
  };
}

/** In milliseconds. A date is read against the server's own clock, since ours may be wrong. */
export function retryAfter(headers: Headers): number {
  const value = headers.get('Retry-After')?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  const now = Date.parse(headers.get('Date') ?? '') || Date.now();
  return Math.max(Date.parse(value) - now, 0) || 0;
}
