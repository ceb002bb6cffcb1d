import { useState } from 'preact/hooks';
import type { Row, Rows, Search } from '../../hosts/browser/services/library.js';
import { useLoad, type Loaded } from '../shared/use-load.js';
import { libraryService } from '../state/library.js';

/** Rows are fetched in whole blocks, a little ahead of the eye. */
const BLOCK = 24;

export interface LoadedRows extends Loaded<Rows> {
  search: Search;
  /** The same for two searches that give the same list. */
  key: string;
  at(index: number): Row | undefined;
  /** Says which rows are in view. */
  show(start: number, end: number): void;
}

export function useRows(search: Search, fields: readonly string[]): LoadedRows {
  const [start, setStart] = useState(0);
  const [end, setEnd] = useState(2 * BLOCK);
  const key = JSON.stringify(search);
  const loaded = useLoad(() => libraryService.rows(search, fields, start, end), [key, fields.join(), start, end]);
  return {
    ...loaded,
    search,
    key,
    at: (index) => loaded.data?.rows[index - loaded.data.start],
    show(first, last) {
      const from = Math.max(0, Math.floor(first / BLOCK - 0.5)) * BLOCK;
      setStart(from);
      setEnd(Math.max(from + 2 * BLOCK, Math.ceil(last / BLOCK + 0.25) * BLOCK));
    },
  };
}

/** The `latest` values, with each row in the place that it had `earlier`. */
export function inOrderOf(earlier: LoadedRows, latest: LoadedRows): LoadedRows {
  const placed = new Set(earlier.data?.rows.map(({ id }) => id));
  const fresh = new Map(latest.data?.rows.map((row) => [row.id, row]));
  return {
    ...latest,
    data: earlier.data,
    at(index) {
      const kept = earlier.at(index);
      if (kept) return fresh.get(kept.id) ?? kept;
      const row = latest.at(index);
      return row && !placed.has(row.id) ? row : undefined;
    },
  };
}
