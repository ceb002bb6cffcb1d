import type { Text } from '../../../i18n/message.js';
import { FIXED_FIELDS, SEARCH_FIELDS, type ModelKind } from '../../../library/fields.js';
import { basename } from '../../../util/path.js';
import { parseQueryWords } from '../../../syntax/query.js';
import { scanWords } from '../../../syntax/shell-words.js';
import type { SortKey } from '../../../library/contracts/queries.js';
import type { Workspace } from '../types.js';

export interface Search {
  kind: ModelKind;
  query: string;
  /** A clicked column. Sort terms in the query win over it, and the config's order settles its ties. */
  sort?: SortKey;
  /** These rows alone, in this order. */
  only?: readonly number[];
}

export interface Row {
  id: number;
  /** The fields asked for, as they are shown. */
  cells: string[];
  /** Stands in for a track's title where it has none. */
  fileName: string;
}

export interface Rows {
  count: number;
  total: number;
  /** The place of the first of `rows` among all that match. */
  start: number;
  rows: Row[];
  fields: readonly string[];
  sortedBy: SortKey | undefined;
  warning: Text | undefined;
}

export interface LibraryService {
  rows(search: Search, fields: readonly string[], start: number, end: number): Rows;
  ids(search: Search, start?: number, end?: number): Uint32Array;
  /** A track and the matches after it, `limit` at most. One that no longer matches comes alone. */
  idsFrom(search: Search, id: number, limit: number): Uint32Array;
  /** Those of the tracks that still match, in the search's order. */
  among(search: Search, ids: Uint32Array): Uint32Array;
  /** The values of a field among the matches that contain `text`, the commonest first. */
  values(search: Search, field: string, text: string, limit: number): { value: string | number; count: number }[];
  fieldNames(): string[];
  /** Loads the columns that a keyword is looked for in, so that the first keystroke does not wait for them. */
  warmUp(): Promise<void>;
}

export default function libraryService({ session: { library }, closed }: Workspace): LibraryService {
  // Scrolling asks for one search again and again.
  let last: { key: string; ids: Uint32Array } | undefined;

  function orderOf({ kind, query, sort }: Search): SortKey[] {
    const own = library.queries.sortOf(kind, query);
    const querySorts = parseQueryWords(scanWords(query)).some(({ type }) => type === 'sort');
    return sort && !querySorts ? [sort, ...own.filter(({ field }) => field !== sort.field)] : own;
  }

  function listed(search: Search, among?: Uint32Array): Uint32Array {
    const { kind, query, only } = search;
    if (!only) return library.queries.ids(kind, query, { among, sort: orderOf(search) });
    const found = new Set(library.queries.ids(kind, query, { among: among ?? only, sort: [] }));
    return Uint32Array.from(only.filter((id) => found.has(id)));
  }

  function matches(search: Search): Uint32Array {
    const key = JSON.stringify([library.revision, search]);
    if (last?.key !== key) last = { key, ids: listed(search) };
    return last.ids;
  }

  function shown(kind: ModelKind, field: string, ids: Uint32Array): string[] {
    const zeroIsBlank = FIXED_FIELDS[kind].get(field)?.kind === 'integer';
    return library
      .column(kind, field, ids, { stored: field === 'path' })
      .map((value) =>
        value === undefined || (zeroIsBlank && !value) ? '' : library.templates.formatValue(kind, field, value),
      );
  }

  return {
    rows(search, fields, start, end) {
      const { kind, query } = search;
      const all = matches(search);
      const ids = all.subarray(start, end);
      const columns = fields.map((field) => shown(kind, field, ids));
      const titles = kind === 'item' ? columns[fields.indexOf('title')] : undefined;
      return {
        count: all.length,
        total: library.count(kind),
        start,
        rows: Array.from(ids, (id, n) => ({
          id,
          cells: columns.map((column) => column[n] ?? ''),
          fileName: titles?.[n] === '' ? basename(library.item(id)?.path ?? '') : '',
        })),
        fields,
        sortedBy: orderOf(search)[0],
        warning: library.queries.check(kind, query)[0],
      };
    },

    ids: (search, start, end) => matches(search).slice(start, end),

    idsFrom(search, id, limit) {
      const all = matches(search);
      const start = all.indexOf(id);
      return start < 0 ? Uint32Array.of(id) : all.slice(start, start + limit);
    },

    among: listed,

    values({ kind, query }, field, text, limit) {
      const wanted = text.toLowerCase();
      return library.mirror
        .distinct(kind, field, { among: library.queries.ids(kind, query, { sort: [] }) })
        .filter(({ value }) => value && String(value).toLowerCase().includes(wanted))
        .slice(0, limit)
        .map(({ value, count }) => ({ value: typeof value === 'number' ? value : String(value), count }));
    },

    async warmUp() {
      for (const field of SEARCH_FIELDS.item) {
        // One at a time, with room between for the page's own questions.
        await new Promise((resolve) => setTimeout(resolve));
        if (!closed.aborted) library.queries.ids('item', `${field}:a`, { sort: [] });
      }
    },

    fieldNames: () => library.fieldNames('item').toSorted(),
  };
}
