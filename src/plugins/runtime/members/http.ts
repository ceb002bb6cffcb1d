import type { Caller } from '../../../net/types.js';
import { ChardError } from '../../../util/errors.js';
import type { HttpMembers } from '../../api/http.js';
import type { PluginScope } from '../scope.js';

export function httpMembers({ plugin, operations, into }: PluginScope): HttpMembers {
  const caller = (): Caller => ({ plugin, declared: into.manifest?.network });
  return {
    request: (url, options) => operations.http.request(String(url), options, caller()),
    fetch: (url, init) =>
      operations.http.fetch(String(url), init ?? undefined, caller()).catch((cause: unknown) => {
        // Plugins know that they are offline by the TypeError of the standard `fetch`.
        if (!(cause instanceof ChardError) || cause.code !== 'host-unreachable') throw cause;
        throw Object.assign(new TypeError(cause.message, { cause }), { code: cause.code });
      }),
  };
}
