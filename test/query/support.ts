import { NO_EXTENSIONS, type ComputedField, type Extensions } from '../../src/library/extensions.js';
import type { LibraryCore } from '../../src/library/library-core.js';
import { QueryError } from '../../src/query/query-error.js';
import type { QueryOptions, QueryText } from '../../src/library/contracts/queries.js';

export const titles = (library: LibraryCore, query: QueryText, options?: QueryOptions) =>
  library.column('item', 'title', library.queries.ids('item', query, options));

export function refusal(library: LibraryCore, query: QueryText): QueryError {
  try {
    library.queries.ids('item', query);
  } catch (error) {
    if (error instanceof QueryError) return error;
    throw error;
  }
  throw new Error(`${query} was accepted`);
}

type Computed = Record<string, ComputedField['compute']>;

export function computing(item: Computed, album: Computed = {}): Extensions {
  const fields = (all: Computed) => new Map(Object.entries(all).map(([name, compute]) => [name, { compute }]));
  return { ...NO_EXTENSIONS, fields: { item: fields(item), album: fields(album) } };
}
