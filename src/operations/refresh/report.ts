import type { LibraryCore } from '../../library/library-core.js';
import type { Problem } from './walk.js';

export interface ScanReport {
  added: number;
  changed: number;
  moved: number;
  removed: number;
  /** The paths of tracks that stay in the library though their files cannot be seen. */
  unseen: string[];
  /** Files and folders that could not be read. */
  problems: Problem[];
  /** Folders that the config's `ignore` or `ignore_hidden` passed over. */
  ignored: string[];
  /** Files that are left out because their tracks were removed from the library. */
  dismissed: string[];
  /** What was read until then is kept, and the next scan reads the rest. */
  cancelled: boolean;
}

/** `undefined` until a scan has ended, by itself or by being cancelled. */
export const lastScan = (library: LibraryCore): ScanReport | undefined =>
  library.records<ScanReport>('scan').get('report');

export function storeReport(library: LibraryCore, report: ScanReport): void {
  if (JSON.stringify(report) !== JSON.stringify(lastScan(library))) library.records('scan').set('report', report);
}
