import type { Host } from '../platform/host.js';

export interface HttpClient {
  fetch(url: string, init?: RequestInit): Promise<Response>;
}

export function createHttpClient(host: Host): HttpClient {
  return { fetch: (url, init) => host.fetch(url, init) };
}
