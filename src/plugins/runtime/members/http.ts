import type { HttpMembers } from '../../api/http.js';
import type { PluginScope } from '../scope.js';

export function httpMembers(scope: PluginScope): HttpMembers {
  return { fetch: (url, init) => scope.operations.http.fetch(url, init) };
}
