import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createHttpClient, type RequestOptions } from '../../src/net/client.js';
import { createPacers } from '../../src/net/pacing.js';
import type { Http } from '../../src/platform/http.js';

const URL_A = 'http://127.0.0.1:1/a?api_key=SECRET';
const URL_B = 'http://127.0.0.1:2/b';
const status = (code: number, headers?: HeadersInit) => () => new Response('body', { status: code, headers });
const lost = (): never => {
  throw new TypeError(`Failed to fetch ${URL_A}`);
};

/** A client whose host gives these replies in turn, and then 200. Nothing leaves the process. */
function scripted(replies: (() => Response | Promise<Response>)[] = [], mayContact?: Http['mayContact']) {
  const times: number[] = [];
  const start = performance.now();
  const fetch = async (): Promise<Response> => {
    times.push(performance.now() - start);
    return (replies.shift() ?? status(200))();
  };
  return { times, ...createHttpClient({ name: 'node', fetch, mayContact }) };
}

/** The status, or the error's code. */
async function settle(reply: Promise<Response>): Promise<number | string> {
  const outcome = reply.then(
    (response) => response.status,
    (cause: { code: string; name: string }) => (typeof cause.code === 'string' ? cause.code : cause.name),
  );
  await vi.runAllTimersAsync();
  return outcome;
}

describe('on a fake clock', () => {
  beforeEach(() => void vi.useFakeTimers({ now: Date.UTC(2026, 0, 1) }));
  afterEach(() => void vi.useRealTimers());

  it('keeps all plugins to the slowest limit of a host, and lets a plugin change its own', async () => {
    const { request, times } = scripted();
    const ask = (plugin: string, seconds: number) =>
      request(URL_A, { rateLimit: { requests: 1, seconds } }, { plugin });
    await settle(Promise.all([ask('a', 2), ask('b', 0.5), request(URL_A), request(URL_B)]).then(([first]) => first));
    await settle(ask('a', 0));
    expect(times).toEqual([0, 0, 2000, 4000, 4500]);
  });

  it('never asks MusicBrainz faster than once a second, under any of its names', () => {
    const pacerOf = createPacers();
    const hosts = ['musicbrainz.org', 'beta.musicbrainz.org', 'MusicBrainz.org.', 'musicbrainz.org:8443'];
    const pacers = [...new Set(hosts.map((host) => pacerOf(new URL(`https://${host}/`))))];
    pacers[0]!.limit('hasty', { requests: 50, seconds: 1 });
    expect(pacers.map(({ gap }) => gap)).toEqual([1000]);
  });

  it('gives the turn of a cancelled request to the next', async () => {
    const { request, times } = scripted();
    const stop = new AbortController();
    const rateLimit = { requests: 1, seconds: 1 };
    const replies = [undefined, stop.signal, undefined].map((signal) => request(URL_A, { rateLimit, signal }));
    setTimeout(() => stop.abort(), 500);
    expect(await Promise.all(replies.map(settle))).toEqual([200, 'AbortError', 200]);
    expect(times).toEqual([0, 1000]);
  });

  it.each([429, 500, 502, 503, 504])('backs off after %i', async (code) => {
    const { request, times } = scripted([status(code), status(code), status(code)]);
    expect(await settle(request(URL_A))).toBe(200);
    expect(times).toEqual([0, 250, 750, 1750]);
  });

  it.each<[string, RequestOptions, () => Response, number | string, number]>([
    ['a 404', {}, status(404), 'http-status', 1],
    ['an allowed 404', { allowStatus: [404] }, status(404), 404, 1],
    ['a lasting 503', {}, status(503), 'host-busy', 5],
    ['retries: 0', { retries: 0 }, status(500), 'http-status', 1],
    ['no connection', {}, lost, 'host-unreachable', 3],
    ['a POST that failed', { method: 'post' }, status(502), 'http-status', 1],
    ['a POST that was cut off', { method: 'POST' }, lost, 'host-unreachable', 1],
    ['a POST that was turned away', { method: 'POST' }, status(429), 'host-busy', 5],
    ['an idempotent POST', { method: 'POST', idempotent: true }, status(502), 'http-status', 5],
    ['too large a body', { maxBytes: 3 }, status(200), 'reply-too-large', 1],
    ['a redirect loop', {}, status(302, { Location: '/a' }), 'bad-redirect', 21],
    ['a bad header', { headers: { Authorization: 'a\nb' } }, status(200), 'bad-request', 0],
    ['a bad limit', { rateLimit: { requests: 0, seconds: 1 } }, status(200), 'bad-request-option', 0],
  ])('ends %s', async (_, options, reply, outcome, tries) => {
    const { request, times } = scripted(Array(30).fill(reply));
    const asking = request(URL_A, options);
    expect([await settle(asking), times.length]).toEqual([outcome, tries]);
    const error = await asking.then(
      () => ({}),
      (cause: Error) => ({ ...cause, stack: cause.stack, cause: String(cause.cause) }),
    );
    expect(JSON.stringify(error)).not.toContain('SECRET');
  });

  it('reports being offline at once the second time, and retries again once the host has answered', async () => {
    const { request, times } = scripted([lost, lost, lost, lost, status(200), lost]);
    const outcomes = [];
    for (let i = 0; i < 4; i++) outcomes.push([await settle(request(URL_A)), times.length]);
    expect(outcomes).toEqual([
      ['host-unreachable', 3],
      ['host-unreachable', 4],
      [200, 5],
      [200, 7],
    ]);
  });

  it.each<Record<string, string>>([
    { 'Retry-After': '7' },
    { 'Retry-After': 'Thu, 01 Jan 2026 00:00:07 GMT' },
    { 'Retry-After': 'Mon, 01 Jan 2001 00:00:07 GMT', Date: 'Mon, 01 Jan 2001 00:00:00 GMT' },
  ])('holds every caller back for %j', async (headers) => {
    const { request, times } = scripted([status(429, headers)]);
    setTimeout(() => void request(URL_A), 1000);
    await settle(request(URL_A));
    expect(times).toEqual([0, 7000, 7000]);
  });

  it('fails at once rather than wait for long, and leaves the host alone until then', async () => {
    const { request, times } = scripted([status(503, { 'Retry-After': '600' })]);
    expect([await settle(request(URL_A)), await settle(request(URL_A))]).toEqual(['host-busy', 'host-busy']);
    await vi.advanceTimersByTimeAsync(590_000);
    await settle(request(URL_A));
    expect(times).toEqual([0, 600_000]);
  });

  it('times a whole body out, but a streamed one only when it stalls', async () => {
    const dripping = (parts: number, ends: boolean) => (): Response => {
      const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
        if (parts-- === 0) return ends ? controller.close() : new Promise(() => {});
        await new Promise((resolve) => setTimeout(resolve, 20_000));
        controller.enqueue(new Uint8Array(1));
      };
      return new Response(new ReadableStream({ pull }));
    };
    const never = (): Promise<Response> => new Promise(() => {});
    const { request, fetch } = scripted([never, dripping(3, true), dripping(3, true), dripping(1, false)]);
    const streamed = () =>
      fetch(URL_A, { timeout: 30 }).then((response) => response.arrayBuffer().then(() => response));
    const outcomes = [];
    for (const ask of [() => request(URL_A), () => request(URL_A), streamed, streamed])
      outcomes.push(await settle(ask()));
    expect(outcomes).toEqual(['host-timeout', 'host-timeout', 200, 'host-timeout']);
  });

  it('lets fetch wait five minutes for a reply, and its body pause for longer', async () => {
    const after = (seconds: number) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    const pausing = () => new Response(new ReadableStream({ pull: (body) => after(900).then(() => body.close()) }));
    const { fetch } = scripted([() => after(290).then(pausing), () => after(310).then(status(200))]);
    const read = () => fetch(URL_A).then((response) => response.text().then(() => response));
    expect([await settle(read()), await settle(read())]).toEqual([200, 'host-timeout']);
  });

  it('gives fetch a status for a host that wants to be left alone', async () => {
    const { fetch, times } = scripted([status(503, { 'Retry-After': '600' })]);
    expect(await settle(fetch(URL_A))).toBe(503);
    const held = await fetch(URL_A);
    expect([held.status, held.headers.get('Retry-After'), times.length]).toEqual([429, '600', 1]);
  });

  it.each([{ allowStatus: 404 }, { method: 'POST', body: { a: 1 } }])('refuses to request with %j', async (options) => {
    const { request, times } = scripted();
    expect([await settle(request(URL_A, options as never)), times]).toEqual(['bad-request-option', []]);
  });

  it('sends nothing without consent, to a redirect either, and does not count the wait', async () => {
    const mayContact: Http['mayContact'] = ({ host }) =>
      new Promise((resolve) => setTimeout(() => resolve(host.endsWith(':1')), 90_000));
    const { request, times } = scripted([status(200), status(302, { Location: URL_B })], mayContact);
    const outcomes = [];
    for (const url of [URL_A, URL_B, URL_A]) outcomes.push(await settle(request(url)));
    expect([outcomes, times.length]).toEqual([[200, 'host-not-allowed', 'host-not-allowed'], 2]);
  });
});

async function serve(answer: (request: IncomingMessage, response: ServerResponse, count: number) => void) {
  const seen: IncomingMessage[] = [];
  const server = createServer((request, response) => answer(request, response, seen.push(request)));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { seen, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

describe('against a server', () => {
  const create = () => createHttpClient({ name: 'node', fetch: (url, init) => fetch(url, init) });
  afterEach(() => void vi.useRealTimers());

  it('tries again when the connection is lost in the middle of a body', async () => {
    const { url } = await serve((request, response, count) => {
      if (count > 1) return void response.end('whole');
      response.writeHead(200, { 'Content-Length': 5 }).write('wh', () => request.socket.destroy());
    });
    expect(await (await create().request(url)).text()).toBe('whole');
  });

  it('follows a redirect, and leaves credentials behind', async () => {
    const other = await serve((_, response) => response.end('there'));
    const first = await serve((_, response) => response.writeHead(303, { Location: `${other.url}/x` }).end());
    const headers = { Authorization: 'secret', 'X-Plex-Token': 'secret' };
    const response = await create().request(first.url, { method: 'POST', body: 'a', headers });
    expect([await response.text(), response.url, response.redirected]).toEqual(['there', `${other.url}/x`, true]);
    expect(other.seen).toMatchObject([{ method: 'GET', headers: { 'user-agent': 'Chard' } }]);
    expect([first, other].map(({ seen }) => seen[0]!.rawHeaders.includes('secret'))).toEqual([true, false]);
  });

  it('follows redirects for fetch as the standard one does', async () => {
    const other = await serve((_, response, count) =>
      response.writeHead(count < 15 ? 302 : 200, { Location: '/x' }).end(),
    );
    const first = await serve((_, response) => response.writeHead(302, { Location: other.url }).end());
    const response = await create().fetch(first.url, { headers: { Authorization: 'a', Cookie: 'b', 'X-Key': 'c' } });
    expect(response.clone()).toMatchObject({ status: 200, url: `${other.url}/x`, redirected: true });
    const { authorization, cookie, 'x-key': key } = other.seen.at(-1)!.headers;
    expect([authorization, cookie, key]).toEqual([undefined, undefined, 'c']);
  });

  it.each([{}, { timeout: 600 }])('fails with a TypeError where the standard fetch does, given %j', async (options) => {
    const { url, seen } = await serve((_, response) => response.writeHead(200, { 'Content-Length': 5 }).write('wh'));
    const response = await create().fetch(url, options);
    seen[0]!.socket.destroy();
    await expect(response.text()).rejects.toBeInstanceOf(TypeError);
    await expect(create().fetch('nonsense', options)).rejects.toBeInstanceOf(TypeError);
  });

  it('passes on a status that is not standard', async () => {
    const { url } = await serve((_, response) => response.writeHead(999).end('no'));
    for (const response of [await create().fetch(url), await create().request(url, { allowStatus: [999] })])
      expect([response.status, response.ok, await response.text()]).toEqual([999, false, 'no']);
  });

  it('caches only what is asked for, apart for each credential, and for a time', async () => {
    const { url } = await serve((request, response, count) => {
      response.writeHead(
        request.url === '/missing' ? 404 : 200,
        request.url === '/private' ? { 'Cache-Control': 'no-store' } : {},
      );
      response.end(`${count}`);
    });
    const { request } = create();
    const get = async (path: string, options?: RequestOptions) =>
      (await request(url + path, { cacheFor: 60, allowStatus: [404], ...options })).text();
    const isCached = async (path: string, options?: RequestOptions) =>
      (await get(path, options)) === (await get(path, options));
    const as = (token: string) => get('/', { headers: { 'X-Token': token } });

    expect([await as('a'), await as('b'), await get('/'), await as('a')]).toEqual(['1', '2', '3', '1']);
    expect(await isCached('/', { cacheFor: 0 })).toBe(false);
    expect(await isCached('/', { method: 'POST' })).toBe(false);
    expect(await isCached('/error', { cacheIf: () => false })).toBe(false);
    expect([await isCached('/missing'), await isCached('/private')]).toEqual([false, false]);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
    expect(await as('a')).not.toBe('1');
  });

  it('drops the least recently used replies when the cache is full', async () => {
    const { url, seen } = await serve((_, response) => response.end(Buffer.alloc(2 ** 21)));
    const { request } = create();
    for (const page of [0, 1, 2, 3, 4, 5, 6, 0, 7, 0, 1]) await request(`${url}/${page}`, { cacheFor: 3600 });
    expect(seen.map((each) => each.url).join('')).toBe('/0/1/2/3/4/5/6/7/1');
  });
});
