import { useLayoutEffect, useState } from 'preact/hooks';
import type { Verdict } from '../../hosts/browser/services/overview.js';
import { reasonOf } from '../../util/errors.js';
import { access } from '../state/access.js';
import { settledRevision } from '../state/worker.js';
import { overviewService } from './service.js';

/** `checking` until the first answer. Its count is then what has been found so far. */
export type Standing = Verdict | { status: 'checking'; count: number; reason?: undefined };

/** Runs a check while it is shown, and again when the library changes. The last answer stays meanwhile. */
export function useVerdict(id: string): [Standing, () => void] {
  const [standing, setStanding] = useState<Standing>({ status: 'checking', count: 0 });
  const [reruns, setReruns] = useState(0);
  useLayoutEffect(() => {
    let isCurrent = true;
    const show = (next: Standing | undefined): void => void (isCurrent && next && setStanding(next));
    overviewService
      .check(id, (count) => show({ status: 'checking', count }))
      .then(show, (cause) => show({ status: 'failed', count: 0, reason: reasonOf(cause) }));
    return () => {
      isCurrent = false;
      // With the library closed there is nothing left to stop.
      overviewService.stop(id).catch(() => {});
    };
  }, [id, reruns, settledRevision.value, access.value === 'none']);
  return [standing, () => setReruns((count) => count + 1)];
}
