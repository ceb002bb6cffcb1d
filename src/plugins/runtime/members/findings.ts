import type { FindingsMembers } from '../../api/findings.js';
import type { PluginScope } from '../scope.js';

export function findingsMembers(scope: PluginScope): FindingsMembers {
  void scope;
  return {};
}
