import type { Host } from '../platform/host.js';
import { ChardError } from '../util/errors.js';
import { cacheKey, ReplyCache } from './cache.js';
import { asFetchFailure, badStatus, notAllowed, tooBusy } from './errors.js';
import { Exchange, showing, withBody } from './exchange.js';
import { hasStreamBody, prepare, redirected, type Outgoing } from './outgoing.js';
import { createPacers, LONGEST_WAIT, retryAfter, sleep } from './pacing.js';
import type { Caller, FetchOptions, HttpClient } from './types.js';

export type * from './types.js';

const TIMEOUT_SECONDS = 30;
/** As long as Node and Chrome let the standard `fetch` wait for headers. */
const FETCH_TIMEOUT_SECONDS = 300;
const RETRIES = 4;
/** Fewer, so that being offline is reported soon. */
const CONNECTION_RETRIES = 2;
/** Doubled before each retry, in milliseconds. A host's own gap takes its place if that is longer. */
const BACK_OFF = 125;
const MAX_BYTES = 64 * 2 ** 20;
const BUSY = [429, 503];
const PASSING = [...BUSY, 500, 502, 504];
const IDEMPOTENT = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];

type ReadBody<Body> = (exchange: Exchange, response: Response) => Body | Promise<Body>;
type Reply<Body> = Pick<Response, 'status' | 'statusText' | 'headers' | 'url' | 'redirected'> & { body: Body };

export function createHttpClient(host: Pick<Host, 'name' | 'fetch' | 'mayContact'>): HttpClient {
  const pacerOf = createPacers();
  const cache = new ReplyCache();

  async function askConsent({ url }: Outgoing, { signal }: FetchOptions, caller: Caller): Promise<void> {
    signal?.throwIfAborted();
    if (!host.mayContact) return;
    let abort!: () => void;
    const agreed = await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', (abort = () => reject(signal.reason)));
      host.mayContact?.({ ...caller, host: url.host }).then(resolve, reject);
    }).finally(() => signal?.removeEventListener('abort', abort));
    if (!agreed) throw notAllowed(url.host);
  }

  async function send<Body>(
    first: Outgoing,
    options: FetchOptions,
    caller: Caller,
    read: ReadBody<Body>,
  ): Promise<Reply<Body>> {
    const {
      timeout = first.isFetch ? FETCH_TIMEOUT_SECONDS : TIMEOUT_SECONDS,
      retries = RETRIES,
      redirect = 'follow',
    } = options;
    const signal = options.signal ?? undefined;
    // So that each hop keeps to its host's limit. A browser does not show where a redirect leads until it has followed it.
    const followsByHand = host.name === 'node' && redirect === 'follow';
    if (options.rateLimit) pacerOf(first.url).limit(caller.plugin, options.rateLimit);

    for (let request = first, failures = 0; ;) {
      const { url, init } = request;
      const pacer = pacerOf(url);
      const canRetry = failures < retries && !hasStreamBody(request);
      const isHarmless =
        options.idempotent ?? (IDEMPOTENT.includes(init.method) || init.headers.has('Idempotency-Key'));
      const backOff = Math.min(Math.max(pacer.gap, BACK_OFF) * 2 ** (failures + 1), LONGEST_WAIT);
      const exchange = new Exchange(url, timeout, signal);
      await pacer.turn(signal);
      let wait: number;
      try {
        const response = await exchange.send(host, { ...init, redirect: followsByHand ? 'manual' : redirect });
        const { status, statusText, headers } = response;
        const discard = (): void => void response.body?.cancel().catch(() => undefined);
        pacer.isDown = false;
        if (response.redirected) pacerOf(new URL(response.url)).sent();

        const next = followsByHand && redirected(request, response);
        if (next) {
          discard();
          await askConsent((request = next), options, caller);
          continue;
        }
        const asked = retryAfter(headers);
        // A 429 says that the request was not carried out, so even a POST may be sent again.
        const isRetried =
          canRetry && PASSING.includes(status) && (isHarmless || status === 429) && asked <= LONGEST_WAIT;
        wait = Math.max(isRetried ? backOff : 0, asked);
        if (BUSY.includes(status)) pacer.holdFor(wait);
        if (!isRetried) {
          const address = { url: response.url || url.href, redirected: response.redirected || request !== first };
          return { status, statusText, headers, ...address, body: await read(exchange, response) };
        }
        discard();
      } catch (cause) {
        if (!(cause instanceof ChardError) || cause.code !== 'host-unreachable') throw cause;
        const triesLeft = options.retries !== undefined || (failures < CONNECTION_RETRIES && !pacer.isDown);
        if (!canRetry || !isHarmless || !triesLeft) {
          pacer.isDown = true;
          throw cause;
        }
        wait = backOff;
      }
      failures++;
      await sleep(wait, signal);
    }
  }

  function start(address: string, options: FetchOptions, { isFetch = false } = {}): Outgoing {
    const request = prepare(address, options, isFetch);
    // Services want callers to name themselves. A page may not, and trying would cost a preflight request.
    if (host.name === 'node' && !request.init.headers.has('User-Agent'))
      request.init.headers.set('User-Agent', 'Chard');
    return request;
  }

  async function fetch(address: string, options: FetchOptions, caller: Caller): Promise<Response> {
    // These reach no host.
    if (/^(data|blob):/i.test(address)) return host.fetch(address, options);
    const request = start(address, options, { isFetch: true });
    await askConsent(request, options, caller);
    try {
      const { body, ...reply } = await send(request, options, caller, (exchange, response) =>
        // A reply that the browser hides has status 0, which no constructed one can have.
        options.timeout === undefined || response.status === 0 ? response : exchange.stream(response),
      );
      return body instanceof Response ? showing(body, reply) : withBody(reply, body);
    } catch (cause) {
      if (!(cause instanceof ChardError) || cause.code !== 'host-busy') throw cause;
      // The host is not asked, but its caller expects a status, and may wait by it.
      const { url } = request;
      const headers = new Headers({
        'Retry-After': String(Math.ceil(Math.max(pacerOf(url).heldFor, LONGEST_WAIT) / 1000)),
      });
      return withBody(
        { status: 429, statusText: 'Too Many Requests', headers, url: url.href, redirected: false },
        null,
      );
    }
  }

  return {
    async request(address, options = {}, caller = {}) {
      const { allowStatus = [], maxBytes = MAX_BYTES, cacheFor = 0, cacheIf = () => true } = options;
      const request = start(address, options);
      const { url, init } = request;
      await askConsent(request, options, caller);
      const key = cacheFor > 0 && init.method === 'GET' ? await cacheKey(url, init.headers) : undefined;
      const kept = key && cache.get(key, cacheFor);
      if (kept && kept.body.length <= maxBytes) {
        return withBody(
          { status: 200, statusText: 'OK', headers: kept.headers, url: url.href, redirected: false },
          kept.body,
        );
      }

      const reply = await send(request, options, caller, (exchange, response) => {
        const { ok, status } = response;
        if (ok || allowStatus.includes(status)) return exchange.readAll(response, maxBytes);
        response.body?.cancel().catch(() => undefined);
        throw BUSY.includes(status) ? tooBusy(url.host) : badStatus(url.host, status);
      });
      if (key && reply.status === 200 && (await cacheIf(withBody(reply, reply.body)))) {
        cache.set(key, reply.body, reply.headers);
      }
      return withBody(reply, reply.body);
    },

    fetch: (address, options = {}, caller = {}) =>
      fetch(address, options, caller).catch((cause) => Promise.reject(asFetchFailure(cause))),
  };
}
