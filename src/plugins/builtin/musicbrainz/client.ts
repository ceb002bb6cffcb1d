import { ChardError, msg, type PluginContext } from '../../api/index.js';

export const PUBLIC_HOST = 'musicbrainz.org';

export interface ServerOptions {
  host: string;
  https: boolean;
  /** So many requests in each `ratelimit_interval` seconds. The public server always gets one a second. */
  ratelimit: number;
  ratelimit_interval: number;
}

export interface Client {
  /** `undefined` when the server has no such thing. Any other failure throws. */
  get<Reply>(path: string, parameters: Record<string, string>, signal?: AbortSignal): Promise<Reply | undefined>;
}

function baseUrl({ host, https }: ServerOptions): string {
  const url = /^https?:\/\//.test(host) ? host : `${https || host === PUBLIC_HOST ? 'https' : 'http'}://${host}`;
  if (!URL.canParse(url))
    throw new ChardError(msg('bad-option', 'musicbrainz.host is not a host name: {host}', { host }));
  return url.replace(/\/+$/, '');
}

export function createClient(options: ServerOptions, request: PluginContext['request']): Client {
  const base = baseUrl(options);
  if (!(options.ratelimit > 0)) throw new ChardError(msg('bad-option', 'musicbrainz.ratelimit must be more than 0'));
  const rateLimit = { requests: options.ratelimit, seconds: Math.max(options.ratelimit_interval, 0) };

  return {
    async get<Reply>(path: string, parameters: Record<string, string>, signal?: AbortSignal) {
      const url = `${base}/ws/2/${path}?${new URLSearchParams({ ...parameters, fmt: 'json' })}`;
      const response = await request(url, { signal, rateLimit, allowStatus: [404] });
      if (response.status === 404) return undefined;
      // It may be the sign-in page of a public network.
      const reply: unknown = await response.json().catch(() => undefined);
      if (reply && typeof reply === 'object') return reply as Reply;
      throw new ChardError(
        msg('reply-unreadable', '{host} sent a reply that cannot be read', { host: new URL(base).host }),
      );
    },
  };
}
