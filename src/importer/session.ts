import type { OperationContext } from '../operations/context.js';
import type { ImportExtensions } from './types.js';

/** What the importer needs of a session. */
export interface ImportSession extends OperationContext {
  readonly plugins: OperationContext['plugins'] & { readonly importing: ImportExtensions };
}
