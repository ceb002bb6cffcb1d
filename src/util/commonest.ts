import { groupBy } from './group-by.js';

/** The commonest value and how many have it. Of equally common ones, the first. Lists count by their entries. */
export function commonest<Value>(values: readonly Value[]): { value: Value | undefined; count: number } {
  const groups = [...groupBy(values, (value) => JSON.stringify(value)).values()];
  const most = groups.reduce((a, b) => (b.length > a.length ? b : a), []);
  return { value: most[0], count: most.length };
}
