import { NO_ROW, type Mirror } from '../engine/types.js';
import type { LibraryContext } from '../library/context.js';
import type { ModelKind } from '../library/fields.js';
import type { QueryPart } from '../platform/query-syntax.js';
import { checkQuery } from './check.js';
import { pathTests } from './field-tests.js';
import { partsOf, QueryParser, sortKeyOf } from './parse.js';
import { QueryRun } from './run.js';
import type { Term } from './tree.js';
import type { Queries, SortKey } from './types.js';

export function createQueries(context: LibraryContext, mirror: Mirror): Queries {
  const holdsTracks = (word: string): boolean => {
    const tests = pathTests('path', word, context.config.directory);
    const term: Term = { kind: 'item', negated: false, tests, from: 0, to: 0 };
    return new QueryRun(mirror).matching('item', [[term]], mirror.liveRows('item')).length > 0;
  };

  const sortOf = (kind: ModelKind, parser: QueryParser, parts: readonly QueryPart[]): SortKey[] => {
    const typed = parts.filter(({ type }) => type === 'sort').map(({ word }) => word.text);
    const words = typed.length > 0 ? typed : context.config[`sort_${kind}`];
    return words.map(sortKeyOf).map((key) => ({ ...key, field: parser.fieldNamed(key.field) }));
  };

  /** Ascending, and each once. */
  const rowsAmong = (kind: ModelKind, ids: ArrayLike<number>): Int32Array => {
    const rows = mirror.rowsOf(kind, ids);
    if (rows.every((row, n) => row > (rows[n - 1] ?? NO_ROW))) return rows;
    return rows.sort().filter((row, n) => row !== NO_ROW && row !== rows[n - 1]);
  };

  return {
    ids(kind, query, { among, isPath = holdsTracks, sort } = {}) {
      const parser = new QueryParser(context, kind, isPath);
      const parts = partsOf(query, context);
      const alternatives = parser.alternatives(parts);
      const keys = sort ?? sortOf(kind, parser, parts);
      if (!among) {
        const tests = alternatives.flat().flatMap((term) => (term.kind === kind ? term.tests : []));
        const fields = new Set(tests.filter(({ stored }) => !stored).map(({ field }) => field));
        mirror.preload(kind, [...fields], [...new Set(keys.map(({ field }) => field))]);
      }
      const run = new QueryRun(mirror);
      const rows = run.matching(kind, alternatives, among ? rowsAmong(kind, among) : mirror.liveRows(kind));
      return mirror.idsOf(kind, run.sorted(kind, rows, keys, context.config.sort_case_insensitive));
    },
    check: (kind, text) => checkQuery(context, new QueryParser(context, kind, holdsTracks), kind, text),
    sortOf: (kind, query) => sortOf(kind, new QueryParser(context, kind, holdsTracks), partsOf(query, context)),
  };
}
