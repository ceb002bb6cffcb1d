import { defaultConfig } from '../config/config.js';
import type { PathFormat } from '../config/types.js';
import { ChardError, messageOf } from '../platform/errors.js';
import type { Queries } from '../query/types.js';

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
  queries: Queries,
  formats: readonly PathFormat[],
  ids: Uint32Array,
): [format: PathFormat, places: Uint32Array][] {
  const chosen: [PathFormat, Uint32Array][] = [];
  let open = ids.map((_, place) => place);
  for (const format of formats) {
    const condition = conditionOf(format);
    if (condition === undefined) continue;
    const among = open.map((place) => ids[place]!);
    const matching = new Set(matches(queries, condition, among));
    if (!matching.size) continue;
    chosen.push([format, open.filter((place) => matching.has(ids[place]!))]);
    open = open.filter((place) => !matching.has(ids[place]!));
  }
  return [...chosen, [formats.find(({ query }) => query === 'default')!, open]];
}

function matches(queries: Queries, condition: string, among: Uint32Array): Uint32Array {
  try {
    return queries.ids('item', condition, { among, sort: [] });
  } catch (cause) {
    if (!(cause instanceof ChardError)) throw cause;
    throw new ChardError(`The path format for "${condition}" cannot be used: ${messageOf(cause)}`, { cause });
  }
}
