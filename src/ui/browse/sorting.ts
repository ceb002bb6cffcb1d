import type { SortKey } from '../../library/contracts/queries.js';
import { navigate, query, route } from '../state/route.js';
import { withoutSorts } from './edit-query.js';

/** From the URL, where it is written as in a query: `sort=year-`. */
export function chosenSort(): SortKey | undefined {
  const [, field, direction] = /^(.+)([+-])$/.exec(route.value.params.sort ?? '') ?? [];
  return field ? { field, descending: direction === '-' } : undefined;
}

export function chooseSort(sort: SortKey | undefined): void {
  navigate(route.value.screen, {
    q: withoutSorts(query.value),
    sort: sort ? sort.field + (sort.descending ? '-' : '+') : '',
  });
}
