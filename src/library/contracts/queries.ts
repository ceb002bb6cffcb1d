import type { ModelKind } from '../fields.js';
import type { Diagnostic } from '../../util/errors.js';

/** Text as typed, which is split as a shell would; or words that a shell has already split. */
export type QueryText = string | readonly string[];

export interface SortKey {
  field: string;
  descending: boolean;
}

export interface QueryOptions {
  /**
   * Wins over the query's own sort terms, which win over the config's `sort_item` or `sort_album`.
   * Ties go by id, so `[]` gives ascending ids at no cost.
   */
  sort?: readonly SortKey[];
  /** Looks at these ids alone. Computed fields are worked out for no others. */
  among?: ArrayLike<number>;
}

export interface Queries {
  /** The ids that match, sorted. Throws a QueryError for a bad query. */
  ids(kind: ModelKind, query: QueryText, options?: QueryOptions): Uint32Array;
  /** Errors, and warnings of fields that do not exist. Never throws. */
  check(kind: ModelKind, text: string): Diagnostic[];
  /** The order that `ids` gives when it is handed no `sort`. */
  sortOf(kind: ModelKind, query: QueryText): SortKey[];
}
