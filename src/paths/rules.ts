import { defaultConfig } from '../config/config.js';
import type { PathFormat } from '../config/types.js';
import { msg } from '../i18n/message.js';
import type { Mirror } from '../library/contracts/mirror.js';
import { ChardError, reasonOf } from '../util/errors.js';
import type { Queries } from '../library/contracts/queries.js';

const NAMED_QUERIES = new Map([
  ['comp', 'comp:true'],
  ['singleton', 'singleton:true'],
]);

/** The query that a path format's key stands for; none for `default`. */
export const conditionOf = ({ query }: PathFormat): string | undefined =>
  query === 'default' ? undefined : (NAMED_QUERIES.get(query) ?? query);

/** As in a config, the built-in formats that a draft leaves out come after its own. */
export function completeFormats(draft: readonly PathFormat[]): PathFormat[] {
  return [...draft, ...defaultConfig().paths.filter(({ query }) => !draft.some((format) => format.query === query))];
}

/** For each format, the places among `ids` of the tracks that it names: the first format that matches wins. */
export function chooseFormats(
  mirror: Mirror,
  queries: Queries,
  formats: readonly PathFormat[],
  ids: Uint32Array,
): [format: PathFormat, places: number[]][] {
  const rows = mirror.rowsOf('item', ids);
  const among = ids.length < mirror.liveRows('item').length ? ids : undefined;
  const fallback = formats.findIndex(({ query }) => query === 'default');
  // Counted from 1, so that 0 is a row that no query has matched.
  const formatOfRow = new Uint16Array(mirror.rowCount('item'));
  formats.forEach((format, n) => {
    const condition = conditionOf(format);
    if (condition === undefined) return;
    for (const row of mirror.rowsOf('item', matches(queries, condition, among))) formatOfRow[row] ||= n + 1;
  });
  const chosen = formats.map((format): [PathFormat, number[]] => [format, []]);
  for (let place = 0; place < rows.length; place++) {
    chosen[(formatOfRow[rows[place]!] || fallback + 1) - 1]![1].push(place);
  }
  return chosen;
}

function matches(queries: Queries, condition: string, among: Uint32Array | undefined): Uint32Array {
  try {
    return queries.ids('item', condition, { among, sort: [] });
  } catch (cause) {
    if (!(cause instanceof ChardError)) throw cause;
    throw new ChardError(
      msg('bad-path-format', 'The path format for "{condition}" cannot be used: {reason}', {
        condition,
        reason: reasonOf(cause),
      }),
      { cause },
    );
  }
}
