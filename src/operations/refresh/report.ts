import { toMessage } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { FileProblem } from './walk.js';

export interface ScanReport {
  added: number;
  changed: number;
  moved: number;
  removed: number;
  /** The paths of tracks that stay in the library though their files cannot be seen. */
  unseen: string[];
  /** Files and folders that could not be read. */
  problems: FileProblem[];
  /** Folders that the config's `ignore` or `ignore_hidden` passed over. */
  ignored: string[];
  /** Files that are left out because their tracks were removed from the library. */
  dismissed: string[];
  /** Files that are left out because a link gives them a second name in the folder. */
  linked: string[];
  /** What was read until then is kept, and the next scan reads the rest. */
  cancelled: boolean;
}

/** The first release stored a problem's reason as English alone. */
type StoredReport = Omit<ScanReport, 'problems'> & { problems: (FileProblem | { path: string; reason: string })[] };

export const emptyReport = (): ScanReport => ({
  added: 0,
  changed: 0,
  moved: 0,
  removed: 0,
  unseen: [],
  problems: [],
  ignored: [],
  dismissed: [],
  linked: [],
  cancelled: false,
});

/** `undefined` until a scan has ended, by itself or by being cancelled. */
export function lastScan(library: LibraryCore): ScanReport | undefined {
  const stored = library.records<StoredReport>('scan').get('report');
  if (!stored) return undefined;
  const problems = stored.problems.map((problem) =>
    'code' in problem ? problem : { path: problem.path, ...toMessage(problem.reason) },
  );
  return { ...emptyReport(), ...stored, problems };
}

export function storeReport(library: LibraryCore, report: ScanReport): void {
  if (JSON.stringify(report) !== JSON.stringify(lastScan(library))) library.records('scan').set('report', report);
}
