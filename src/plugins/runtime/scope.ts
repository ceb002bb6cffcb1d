import type { OperationContext } from '../../operations/context.js';
import type { Contributions } from './contributions.js';
import type { Guard } from './guard.js';

/** What the members of one plugin's context are built from. The plugin never sees it. */
export interface PluginScope {
  readonly plugin: string;
  readonly operations: OperationContext;
  readonly into: Contributions;
  readonly guard: Guard;
}
