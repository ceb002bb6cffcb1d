import PQueue from 'p-queue';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { LoadedRows } from '../browse/use-rows.js';
import { libraryService } from '../state/library.js';
import { selection } from '../state/selection.js';
import { attempt } from '../state/toasts.js';
import { revision } from '../state/worker.js';

export type SelectMode = 'only' | 'toggle' | 'extend' | 'move';

export interface Selecting {
  cursor: { row: number; column: number };
  moveTo(row: number, column: number, mode: SelectMode): void;
  selectAll(): void;
  /** Runs a command on the selected tracks in the order listed, once the keys pressed before it have taken effect. */
  withSelected(command: (ids: number[]) => unknown): void;
}

/** The table's cursor, and the selection that follows it. Only tracks that are listed can be selected. */
export function useSelecting(rows: LoadedRows): Selecting {
  const [cursor, setCursor] = useState({ row: -1, column: 0 });
  const anchor = useRef(0);
  const [steps] = useState(() => new PQueue({ concurrency: 1 }));
  // Rows out of view are known to the worker alone, so the steps wait for each other.
  const inTurn = (step: () => unknown): void => void steps.add(() => attempt(step));
  const listedAmong = async (ids: Iterable<number>): Promise<number[]> => [
    ...(await libraryService.among(rows.search, Uint32Array.from(ids))),
  ];

  // The selection outlives the table, for Import and the console, but not a change of search.
  const searched = useRef(rows.search.query);
  useLayoutEffect(() => {
    if (searched.current === rows.search.query) return;
    searched.current = rows.search.query;
    anchor.current = 0;
    if (cursor.row >= 0) setCursor({ row: -1, column: cursor.column });
    if (selection.value.size > 0) selection.value = new Set();
  }, [rows.search.query]);
  useEffect(() => {
    // A query that is half typed fails here too, and the count already says why.
    const prune = async (): Promise<unknown> =>
      (selection.value = new Set(await listedAmong(selection.value).catch(() => [])));
    if (selection.value.size > 0) inTurn(prune);
  }, [revision.value, rows.key]);

  return {
    cursor,
    moveTo(row, column, mode) {
      setCursor({ row, column });
      if (mode === 'move') return;
      if (mode !== 'extend') anchor.current = row;
      const [start, last] = [Math.min(anchor.current, row), Math.max(anchor.current, row)];
      const inView = start === last ? rows.at(row) : undefined;
      inTurn(async () => {
        const ids = inView ? [inView.id] : [...(await libraryService.ids(rows.search, start, last + 1))];
        const selected = new Set(mode === 'toggle' ? selection.value : []);
        for (const id of ids) if (!selected.delete(id)) selected.add(id);
        selection.value = selected;
      });
    },
    selectAll: () => inTurn(async () => (selection.value = new Set(await libraryService.ids(rows.search)))),
    withSelected: (command) =>
      inTurn(async () => {
        const ids = await listedAmong(selection.value);
        if (ids.length > 0) await command(ids);
      }),
  };
}
