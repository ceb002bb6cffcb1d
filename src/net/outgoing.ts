import { badAddress, badOption, badRedirect, badRequest } from './errors.js';
import type { RequestOptions } from './types.js';

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Any other header may hold a key, as `X-Plex-Token` does, and is not sent on to another origin. */
const HARMLESS_HEADERS = ['accept', 'accept-language', 'content-type', 'range', 'user-agent'];
/** All that the standard `fetch` keeps from another origin. */
const CREDENTIALS = ['authorization', 'proxy-authorization', 'cookie', 'host'];
/** A timer overflows a little above this many seconds. */
const LONGEST_TIMEOUT = 2_000_000;

/** A request that has been checked. */
export interface Outgoing {
  readonly url: URL;
  readonly init: RequestInit & { method: string; headers: Headers };
  readonly redirects: number;
  /** Whether it is a call of `fetch`, which keeps to the standard where `request` is stricter. */
  readonly isFetch: boolean;
}

export const isWebAddress = (url: URL): boolean => url.protocol === 'http:' || url.protocol === 'https:';

/** A stream can be sent only once. */
export const hasStreamBody = ({ init: { body } }: Outgoing): boolean =>
  body instanceof ReadableStream || Symbol.asyncIterator in Object(body);

export function prepare(address: string, options: RequestOptions, isFetch: boolean): Outgoing {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !isWebAddress(url)) throw badAddress();
  const { rateLimit, timeout = 1, retries = 0, maxBytes = 0, cacheFor = 0, allowStatus = [], body } = options;
  const isValid = {
    rateLimit: !rateLimit || (rateLimit.requests > 0 && rateLimit.seconds >= 0 && Number.isFinite(rateLimit.seconds)),
    timeout: timeout > 0 && timeout <= LONGEST_TIMEOUT,
    retries: retries >= 0,
    maxBytes: maxBytes >= 0,
    cacheFor: cacheFor >= 0,
    allowStatus: Array.isArray(allowStatus),
    // It would be sent as "[object Object]".
    body: isFetch || !body || Object.getPrototypeOf(body) !== Object.prototype || Symbol.asyncIterator in Object(body),
  };
  for (const [option, isRight] of Object.entries(isValid)) if (!isRight) throw badOption(option);
  try {
    // `fetch` would fail as if the network were down, and quote the address.
    const { method } = new Request(url, { ...options, signal: null });
    return { url, init: { ...options, method, headers: new Headers(options.headers) }, redirects: 0, isFetch };
  } catch {
    throw badRequest(url.host);
  }
}

/** The request that a reply redirects to, by the rules of `fetch`. */
export function redirected(request: Outgoing, { status, headers }: Response): Outgoing | undefined {
  const location = headers.get('Location');
  if (!REDIRECTS.includes(status) || location === null) return undefined;
  const { url: from, init, redirects, isFetch } = request;
  const url = URL.canParse(location, from) ? new URL(location, from) : undefined;
  const becomesGet = status === 303 ? init.method !== 'HEAD' : status < 303 && init.method === 'POST';
  if (!url || !isWebAddress(url) || url.username || url.password) throw badRedirect(from.host);
  if (redirects >= MAX_REDIRECTS || (!becomesGet && hasStreamBody(request))) throw badRedirect(from.host);
  const mayLeave = (name: string): boolean => (isFetch ? !CREDENTIALS.includes(name) : HARMLESS_HEADERS.includes(name));
  const kept = [...init.headers].filter(
    ([name]) => (url.origin === from.origin || mayLeave(name)) && !(becomesGet && name.startsWith('content-')),
  );
  const next = { ...init, headers: new Headers(kept), ...(becomesGet && { method: 'GET', body: null }) };
  return { url, init: next, redirects: redirects + 1, isFetch };
}
