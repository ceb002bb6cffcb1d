import type { Batch, Run } from '../../changes/types.js';
import type { HistoryAction, HistoryService } from '../../hosts/browser/services/history.js';
import { toMessage } from '../../i18n/message.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { phrase, t } from '../state/language.js';
import { navigate } from '../state/route.js';
import { toast, type Toast } from '../state/toasts.js';
import { service } from '../state/worker.js';

export const historyService = service<HistoryService>('history');

export const seeWhy = (): Toast['action'] => ({ label: t('See why'), run: () => navigate('history') });

const SUCCEEDED: Record<Run, string> = {
  apply: phrase('Finished: {label}'),
  undo: phrase('Undone: {label}'),
  redo: phrase('Redone: {label}'),
};
const FAILED: Record<Run, string> = {
  apply: phrase('{count, plural, one {# step} other {# steps}} could not be finished. {reason}'),
  undo: phrase('{count, plural, one {# step} other {# steps}} could not be undone. {reason}'),
  redo: phrase('{count, plural, one {# step} other {# steps}} could not be redone. {reason}'),
};

/** Where files can never be changed, a batch holds only rows. */
export const mayReplay = async (): Promise<boolean> => readOnlyReason.value !== undefined || requireAccess();

/** For a click: it may have to ask for the music folder, and for the folders that the batch imported from. */
export async function runBatch(action: HistoryAction, batch: Batch): Promise<void> {
  if (!(await mayReplay())) return;
  const { handles, mode } = await historyService.sources(batch.id);
  for (const handle of handles) await handle.requestPermission({ mode }).catch(() => undefined);
  const { problems, cancelled } = await historyService.run(action, batch.id);
  const [first] = problems;
  const run = action === 'finish' ? batch.lastRun : action;
  const label = batch.title;
  if (!first) return toast(cancelled ? t('Stopped part way: {label}', { label }) : t(SUCCEEDED[run], { label }));
  toast(t(FAILED[run], { count: problems.length, reason: toMessage(first) }), { tone: 'error', action: seeWhy() });
}
