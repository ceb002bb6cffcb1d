import type { Outcome } from '../../changes/types.js';
import { countOf } from '../../util/count.js';
import { folderService } from '../folder/service.js';
import { requireAccess } from '../state/access.js';
import { navigate } from '../state/route.js';
import { toast } from '../state/toasts.js';

const seeHistory = { label: 'See why', run: (): void => navigate('history') };

async function undo(batch: number): Promise<void> {
  if (!(await requireAccess())) return;
  const [first, ...others] = await folderService.undo(batch);
  if (!first) return toast('Undone');
  const more = others.length > 0 ? ` (and ${countOf(others.length, 'more problem')})` : '';
  toast(`Not all could be undone. ${first}${more}`, { tone: 'error', action: seeHistory });
}

/** Says how a plan went, with Undo. `message` is for the case that all of it was done: "Moved 12 tracks". */
export function toastOutcome(message: string, { batch, done, problems, cancelled }: Outcome): void {
  if (problems[0]) {
    const text = `${countOf(problems.length, 'step')} could not be done. ${problems[0].message}`;
    toast(text, { tone: 'error', action: batch && seeHistory });
  }
  if (!batch || done === 0) return problems[0] ? undefined : toast(cancelled ? 'Stopped' : 'Nothing needed changing');
  const summary =
    cancelled || problems[0] ? `${batch.label}: ${cancelled ? 'stopped part way' : 'done in part'}` : message;
  toast(summary, { action: { label: 'Undo', run: () => undo(batch.id) } });
}
