import type { JobsMembers } from '../../api/jobs.js';
import type { PluginScope } from '../scope.js';

export function jobsMembers(scope: PluginScope): JobsMembers {
  void scope;
  return {};
}
