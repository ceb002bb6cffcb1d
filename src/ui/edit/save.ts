import type { Draft } from '../../operations/edit/types.js';
import { toastOutcome } from '../shared/undo.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { editService } from './service.js';

/** Asks for the folder if the draft needs it. Call it first thing in the click or key press. */
export const maySave = async (draft: Draft, write: boolean): Promise<boolean> =>
  (!write && !draft.cover) || requireAccess();

/** Saves and says how it went. Gives the tracks that could now be moved. */
export async function save(draft: Draft, write: boolean): Promise<number[]> {
  const { done, outcome, warnings, displaced } = await editService.save(draft, write);
  toastOutcome(write || draft.cover ? done : t('{done}, in the library only', { done }), outcome);
  if (warnings[0]) toast(warnings[0], { tone: 'error' });
  return readOnlyReason.value ? [] : displaced;
}
