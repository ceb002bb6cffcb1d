import type { Search } from '../../hosts/browser/services/library.js';
import { queryTerm } from '../../syntax/query.js';
import { t } from '../state/language.js';
import { libraryService } from '../state/library.js';

/** One value of a field, with the query term that finds it. */
export interface Facet {
  label: string;
  term: string;
  count: number;
}

export async function facetsOf(search: Search, field: string, text: string, limit: number): Promise<Facet[]> {
  const values = await libraryService.values(search, field, text, limit);
  return values.map(({ value, count }) => ({ label: String(value), term: queryTerm(field, value), count }));
}

/** From the oldest on, for facets of `year`. */
export function decadesOf(years: Facet[]): Facet[] {
  const counts = new Map<number, number>();
  for (const { label, count } of years) {
    const decade = Math.floor(Number(label) / 10) * 10;
    counts.set(decade, (counts.get(decade) ?? 0) + count);
  }
  return [...counts]
    .sort(([a], [b]) => a - b)
    .map(([decade, count]) => ({ label: t('{decade}s', { decade }), term: `year:${decade}..${decade + 9}`, count }));
}
