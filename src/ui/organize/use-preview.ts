import { useEffect, useRef, useState } from 'preact/hooks';
import type { Draft, Sheet, Summary, View } from '../../hosts/browser/organize/types.js';
import type { Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { useLoad } from '../shared/use-load.js';
import { access } from '../state/access.js';
import { revision } from '../state/worker.js';
import { isApplying } from './rules.js';
import { organizeService } from './service.js';

/** Planning a large library occupies the worker, so it waits for a pause in the typing. */
const PAUSE_MS = 350;
/** With more moves than this, the folders are listed only on request, as that takes many seconds. */
const MOVES_CHECKED_UNASKED = 10_000;
/** Rows are fetched in blocks, so that scrolling seldom asks. */
const BLOCK = 20;

export interface Preview {
  sheet: (Sheet & { view: View }) | undefined;
  /** The latest there was. It is of an earlier draft while `isSettled` is false. */
  summary: Summary | undefined;
  isSettled: boolean;
  error: Error | undefined;
  /** Why the folder could not be looked at. */
  diskProblem: Message | undefined;
  /** Given while the disk is not looked at unasked. */
  lookAtDisk: (() => Promise<void>) | undefined;
  onRange: (start: number, end: number) => void;
}

/** The rows on screen follow each keystroke. The totals follow, and then what the disk adds. */
export function usePreview(draft: Draft, view: View): Preview {
  const [[start, end], setRange] = useState([0, BLOCK]);
  const [diskProblem, setDiskProblem] = useState<Message>();
  const key = JSON.stringify(draft);
  const load = async (): Promise<Sheet & { key: string; view: View }> => {
    return { ...(await organizeService.sheet(draft, view, start, end)), key, view };
  };
  const { data: sheet, error, reload } = useLoad(load, [key, JSON.stringify(view), start, end]);
  const summary = useRef<Summary | undefined>(undefined);
  summary.current = sheet?.summary ?? summary.current;

  const isCurrent = sheet?.key === key && !error;
  const isIdle = isCurrent && !isApplying.value;
  const lacksDisk = isIdle && !!sheet.summary && !sheet.summary.disk && access.value !== 'none';
  const isLarge = (sheet?.summary?.counts.moves ?? 0) > MOVES_CHECKED_UNASKED;
  const next = isIdle && !sheet.summary ? 'survey' : lacksDisk && !isLarge ? 'lookAtDisk' : undefined;
  useEffect(() => {
    if (!next) return;
    setDiskProblem(undefined);
    const fail = (cause: unknown): void => setDiskProblem(reasonOf(cause));
    const timer = setTimeout(() => void organizeService[next](draft).then(reload, fail), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [next, key, revision.value]);

  function onRange(first: number, last: number): void {
    const range = [Math.floor(first / BLOCK) * BLOCK, Math.max(BLOCK, Math.ceil(last / BLOCK) * BLOCK)] as const;
    if (range[0] !== start || range[1] !== end) setRange([...range]);
  }

  const lookAtDisk = lacksDisk && isLarge ? () => organizeService.lookAtDisk(draft).then(reload) : undefined;
  const isSettled = isCurrent && !!sheet.summary;
  return { sheet, summary: summary.current, isSettled, error, diskProblem, lookAtDisk, onRange };
}
