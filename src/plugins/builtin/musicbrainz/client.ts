export const PUBLIC_HOST = 'musicbrainz.org';

export interface ServerOptions {
  host: string;
  https: boolean;
  /** So many requests in each `ratelimit_interval` seconds. The public server always gets one a second. */
  ratelimit: number;
  ratelimit_interval: number;
}

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

export interface Client {
  /** `undefined` when the server has no such thing. Any other failure throws. */
  get<Reply>(path: string, parameters: Record<string, string>, signal?: AbortSignal): Promise<Reply | undefined>;
}

const TRIES = 5;
const TIMEOUT_SECONDS = 30;
const LONGEST_WAIT = 60_000;

function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener('abort', wake);
  });
}

function baseUrl({ host, https }: ServerOptions): string {
  const url = /^https?:\/\//.test(host) ? host : `${https || host === PUBLIC_HOST ? 'https' : 'http'}://${host}`;
  if (!URL.canParse(url)) throw new Error(`musicbrainz.host is not a host name: ${host}`);
  return url.replace(/\/+$/, '');
}

/** Asks one thing at a time, no faster than the server allows, and waits longer each time that it says it is busy. */
export function createClient(options: ServerOptions, fetch: Fetch): Client {
  const base = baseUrl(options);
  if (!(options.ratelimit > 0)) throw new Error('musicbrainz.ratelimit must be more than 0');
  const { host, hostname } = new URL(base);
  const isPublic = hostname === PUBLIC_HOST || hostname.endsWith(`.${PUBLIC_HOST}`);
  const gap = Math.max((options.ratelimit_interval * 1000) / options.ratelimit, isPublic ? 1000 : 0);
  let queue: Promise<unknown> = Promise.resolve();
  let freeAt = 0;

  async function exchange(url: string, signal?: AbortSignal): Promise<{ response: Response; body: string }> {
    signal?.throwIfAborted();
    if (freeAt > Date.now()) await sleep(freeAt - Date.now(), signal);
    signal?.throwIfAborted();
    const timeout = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
    const sentAt = Date.now();
    try {
      const response = await fetch(url, { signal: AbortSignal.any(signal ? [signal, timeout] : [timeout]) });
      return { response, body: await response.text() };
    } catch (cause) {
      signal?.throwIfAborted();
      // `fetch` fails with a TypeError. Anything else is the host's own refusal, which explains itself.
      if (!(cause instanceof TypeError) && !timeout.aborted) throw cause;
      const reason = timeout.aborted
        ? `did not answer in ${TIMEOUT_SECONDS} seconds`
        : 'cannot be reached. Are you offline?';
      throw new Error(`${host} ${reason}`, { cause });
    } finally {
      freeAt = sentAt + gap;
    }
  }

  async function ask<Reply>(url: string, signal?: AbortSignal): Promise<Reply | undefined> {
    for (let tries = 1; ; tries++) {
      const { response, body } = await exchange(url, signal);
      if (response.ok) return parse<Reply>(body);
      if (response.status === 404) return undefined;
      const busy = response.status === 503 || response.status === 429;
      if (!busy) throw new Error(`${host} failed with HTTP ${response.status}`);
      if (tries === TRIES) throw new Error(`${host} is too busy: try again later`);
      const asked = Number(response.headers.get('Retry-After')) * 1000 || 0;
      freeAt = Date.now() + Math.min(Math.max(gap * 2 ** tries, asked), LONGEST_WAIT);
    }
  }

  function parse<Reply>(body: string): Reply {
    try {
      const reply: unknown = JSON.parse(body);
      if (reply && typeof reply === 'object') return reply as Reply;
    } catch {
      // Such as the sign-in page of a public network: reported below.
    }
    throw new Error(`${host} sent a reply that cannot be read`);
  }

  return {
    get<Reply>(path: string, parameters: Record<string, string>, signal?: AbortSignal) {
      const url = `${base}/ws/2/${path}?${new URLSearchParams({ ...parameters, fmt: 'json' })}`;
      const reply = queue.then(() => ask<Reply>(url, signal));
      queue = reply.catch(() => undefined);
      return reply;
    },
  };
}
