import type { Batch } from '../../changes/types.js';
import type { HistoryAction, HistoryService } from '../../hosts/browser/services/history.js';
import { countOf } from '../../util/count.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { navigate } from '../state/route.js';
import { toast } from '../state/toasts.js';
import { service } from '../state/worker.js';

export const historyService = service<HistoryService>('history');

const PAST: Record<HistoryAction, string> = { undo: 'Undone', redo: 'Redone', finish: 'Finished' };

/** For a click: it may have to ask for the music folder, and for the folders that the batch imported from. */
export async function runBatch(action: HistoryAction, batch: Batch): Promise<void> {
  // Where files can never be changed, a batch holds only rows.
  if (!readOnlyReason.value && !(await requireAccess())) return;
  const { handles, mode } = await historyService.sources(batch.id);
  for (const handle of handles) await handle.requestPermission({ mode }).catch(() => undefined);
  const { problems, cancelled } = await historyService.run(action, batch.id);
  const [first] = problems;
  const past = action === 'finish' && batch.lastRun !== 'apply' ? PAST[batch.lastRun] : PAST[action];
  if (!first) return toast(cancelled ? `Stopped part way: ${batch.label}` : `${past}: ${batch.label}`);
  toast(`${countOf(problems.length, 'step')} could not be ${past.toLowerCase()}. ${first.message}`, {
    tone: 'error',
    action: { label: 'See why', run: () => navigate('history') },
  });
}
