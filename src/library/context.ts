import type { Database } from 'sql.js';
import type { Config } from '../config/types.js';
import type { Extensions } from './extensions.js';
import type { FieldType, ModelKind } from './fields.js';
import type { LibraryView } from './types.js';

/** What the column mirror, queries, templates and paths are handed by the library that they serve. */
export interface LibraryContext {
  /** To read only. Exporting it frees its statements, so keep none. `chard_files(id, size)` holds `filesize`. */
  readonly database: Database;
  /** These two are replaced while the library is open, and the mirror is then told `reconfigured`. */
  readonly config: Config;
  readonly extensions: Extensions;
  readonly library: LibraryView;
  /** The type of a fixed, derived or typed flexible field; `undefined` for any other, which is text. */
  typeOf(kind: ModelKind, field: string): FieldType | undefined;
  /** Every name that means something on this kind: fixed, derived, aliases, flexible in use, and plugins'. */
  fieldNames(kind: ModelKind): string[];
}
