import { useEffect, useState } from 'preact/hooks';
import type { Row, Sheet, View } from '../../hosts/browser/tidy/types.js';
import { useLoad } from '../shared/use-load.js';
import { access } from '../state/access.js';
import { attempt } from '../state/toasts.js';
import { settledRevision } from '../state/worker.js';
import { tidyService } from './service.js';

/** Rows are fetched in blocks, a little ahead of the eye and of the cursor. */
const BLOCK = 24;

export interface LoadedSheet {
  /** With the view that it is of, which lags a keystroke behind the one that was asked for. */
  sheet: (Sheet & { view: View }) | undefined;
  /** The library has changed, and its proposals are being worked out. */
  isLooking: boolean;
  /** Given while the covers of a large library are still being looked at. */
  stopCompleting: (() => void) | undefined;
  error: Error | undefined;
  /** A search that cannot be read. The rows of the last good one stay. */
  searchError: Error | undefined;
  at(index: number): Row | undefined;
  show(start: number, end: number): void;
  reload: () => void;
  lookAgain: () => void;
}

export function useSheet(view: View): LoadedSheet {
  const [[start, end], setRange] = useState([0, 2 * BLOCK]);
  const wanted = settledRevision.value;
  const looked = useLoad(
    () => tidyService.refresh(access.value !== 'none').then(() => wanted),
    [access.value],
    settledRevision,
  );
  const load = (): Promise<LoadedSheet['sheet']> =>
    tidyService.sheet(view, start, end).then((sheet) => sheet && { ...sheet, view });
  const { data: sheet, error, reload } = useLoad(load, [JSON.stringify(view), start, end, looked.data]);
  const [isStopped, setStopped] = useState(false);
  const isCompleting = !!sheet?.isPartial && !isStopped && access.value !== 'none';
  useEffect(() => {
    if (!isCompleting) return;
    void attempt(() => tidyService.complete().then(reload));
    return () => void tidyService.stop().catch(() => undefined);
  }, [isCompleting]);
  return {
    sheet,
    stopCompleting: isCompleting ? () => setStopped(true) : undefined,
    isLooking: looked.data !== wanted && !looked.error,
    error: looked.error,
    searchError: error,
    at: (index) => sheet?.rows[index - sheet.start],
    show(first, last) {
      const from = Math.max(0, Math.floor(first / BLOCK) - 1) * BLOCK;
      const to = Math.max(from + 2 * BLOCK, (Math.ceil(last / BLOCK) + 1) * BLOCK);
      if (from !== start || to !== end) setRange([from, to]);
    },
    reload,
    lookAgain: looked.reload,
  };
}
