import type { VNode } from 'preact';
import { shareOf } from '../shared/format.js';
import type { LoadedRows } from './use-rows.js';

/** While a query is half typed, the last good rows stay, and this says what is wrong with it. */
export function MatchCount({ rows: { data, error, search } }: { rows: LoadedRows }): VNode | null {
  if (!data) return null;
  if (error) return <span class="error-text">{error.message}</span>;
  return <span>{shareOf(data.count, data.total, search.kind === 'item' ? 'track' : 'album')}</span>;
}
