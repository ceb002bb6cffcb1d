import type { CoversMembers } from '../../api/covers.js';
import type { PluginScope } from '../scope.js';

export function coversMembers(scope: PluginScope): CoversMembers {
  void scope;
  return {};
}
