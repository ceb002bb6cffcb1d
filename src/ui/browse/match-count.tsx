import type { VNode } from 'preact';
import { reasonOf } from '../../util/errors.js';
import { shareOfAlbums, shareOfTracks } from '../shared/format.js';
import { translate } from '../state/language.js';
import type { LoadedRows } from './use-rows.js';

/** While a query is half typed, the last good rows stay, and this says what is wrong with it. */
export function MatchCount({ rows: { data, error, search } }: { rows: LoadedRows }): VNode | null {
  if (!data) return null;
  if (error) return <span class="error-text">{translate(reasonOf(error))}</span>;
  return <span>{(search.kind === 'item' ? shareOfTracks : shareOfAlbums)(data.count, data.total)}</span>;
}
