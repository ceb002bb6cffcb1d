import { signal } from '@preact/signals';
import { countOf, formatNumber } from '../../util/count.js';
import type { ScanReport } from '../../operations/refresh/report.js';
import { requireAccess } from '../state/access.js';
import { navigate } from '../state/route.js';
import { toast } from '../state/toasts.js';
import { onWorkerEvent } from '../state/worker.js';
import { folderService } from './service.js';

/** From the choice of a folder to the end of its scan, so that it is not called empty in between. */
export const isScanning = signal(false);

function describeChanges(report: ScanReport): string {
  return (['added', 'changed', 'moved', 'removed'] as const)
    .filter((kind) => report[kind] > 0)
    .map((kind) => `${formatNumber(report[kind])} ${kind}`)
    .join(', ');
}

export async function scan(): Promise<void> {
  isScanning.value = true;
  try {
    const report = await folderService.scan();
    const changes = describeChanges(report) || 'nothing has changed';
    const problems = report.problems.length;
    const unread = problems ? `. ${countOf(problems, 'file')} could not be read` : '';
    toast(`Scan ${report.cancelled ? 'stopped' : 'finished'}: ${changes}${unread}`, {
      action: problems ? { label: 'Show', run: () => navigate('files') } : undefined,
    });
  } finally {
    isScanning.value = false;
  }
}

export async function rescan(): Promise<void> {
  if (await requireAccess('read')) await scan();
}

onWorkerEvent<ScanReport>('rescanned', (report) => {
  const changes = describeChanges(report);
  if (changes) toast(`The folder changed: ${changes}`);
});
