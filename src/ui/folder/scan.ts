import { signal } from '@preact/signals';
import type { ScanReport } from '../../operations/refresh/report.js';
import { isAbsolute } from '../../util/path.js';
import { confirm } from '../shared/dialog.js';
import { formatList } from '../shared/format.js';
import { requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { navigate } from '../state/route.js';
import { toast } from '../state/toasts.js';
import { onWorkerEvent } from '../state/worker.js';
import { lookForLead } from '../tidy/lead.js';
import { folderService } from './service.js';

/** From the choice of a folder to the end of its scan, so that it is not called empty in between. */
export const isScanning = signal(false);

function describeChanges({ added, changed, moved, removed }: ScanReport): string {
  const parts = [
    added > 0 && t('{count, plural, other {# added}}', { count: added }),
    changed > 0 && t('{count, plural, other {# changed}}', { count: changed }),
    moved > 0 && t('{count, plural, other {# moved}}', { count: moved }),
    removed > 0 && t('{count, plural, other {# removed}}', { count: removed }),
  ];
  return formatList(parts.flatMap((part) => part || []));
}

/** Whether the music folder, or a disk in it, seems to be away or to be another. */
export const isWaiting = ({ absent }: Pick<ScanReport, 'absent'>): boolean =>
  absent.some(({ path }) => !isAbsolute(path));

function describeScan(report: ScanReport): string {
  if (isWaiting(report) && !describeChanges(report))
    return t('The scan did not find some of your music. Its tracks are kept.');
  const changes = describeChanges(report) || t('nothing has changed');
  const unread = report.problems.length;
  return report.cancelled
    ? t(
        '{unread, plural, =0 {Scan stopped: {changes}} one {Scan stopped: {changes}. # file could not be read} other {Scan stopped: {changes}. # files could not be read}}',
        { changes, unread },
      )
    : t(
        '{unread, plural, =0 {Scan finished: {changes}} one {Scan finished: {changes}. # file could not be read} other {Scan finished: {changes}. # files could not be read}}',
        { changes, unread },
      );
}

let scans = 0;

export async function scan(force = false): Promise<void> {
  scans++;
  isScanning.value = true;
  try {
    const report = await folderService.scan({ force });
    if (report.added > 0) lookForLead();
    toast(describeScan(report), {
      tone: isWaiting(report) ? 'error' : undefined,
      action:
        report.problems.length > 0 || isWaiting(report)
          ? { label: t('Show'), run: () => navigate('files') }
          : undefined,
    });
  } finally {
    isScanning.value = --scans > 0;
  }
}

export async function rescan(): Promise<void> {
  if (await requireAccess('read')) await scan();
}

export async function scanAnyway(): Promise<void> {
  if (!(await requireAccess('read'))) return;
  const question = {
    title: t('Is that music gone for good?'),
    message: t(
      'Every track whose file is not in the folder now leaves the library. If a file returns within 90 days, its rating and other fields return with it.',
    ),
    action: t('Remove those tracks'),
    danger: true,
  };
  if (await confirm(question)) await scan(true);
}

onWorkerEvent<ScanReport>('rescanned', (report) => {
  const changes = describeChanges(report);
  if (changes) toast(t('The folder changed: {changes}', { changes }));
});
