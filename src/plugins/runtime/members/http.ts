import type { Caller } from '../../../net/types.js';
import type { HttpMembers } from '../../api/http.js';
import type { PluginScope } from '../scope.js';

export function httpMembers({ plugin, operations, into }: PluginScope): HttpMembers {
  const caller = (): Caller => ({ plugin, declared: into.manifest?.network });
  return {
    request: (url, options) => operations.http.request(String(url), options ?? undefined, caller()),
    async fetch(url: string | URL | Request, init) {
      if (!(url instanceof Request)) return operations.http.fetch(String(url), init ?? undefined, caller());
      const request = new Request(url, init);
      const { method, headers, signal, redirect, credentials, cache } = request;
      const body = request.body && (await request.blob());
      const options = { method, signal, redirect, credentials, cache, ...init, headers, body };
      return operations.http.fetch(request.url, options, caller());
    },
  };
}
