import { toMessage } from '../../i18n/message.js';
import type { Tidied } from '../../operations/tidy/views.js';
import { about } from '../../util/errors.js';
import { toastOutcome } from '../shared/undo.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';

/** Asks for the folder, unless this browser could never write to it. Call it first thing in the click or key press. */
export const mayApply = async (): Promise<boolean> => !!readOnlyReason.value || requireAccess();

/** Applies, and says how it went. Gives the batch, if anything was changed. */
export async function applyWith(
  apply: (canWrite: boolean) => Promise<Tidied | undefined>,
): Promise<number | undefined> {
  const canWrite = !readOnlyReason.value;
  const tidied = await apply(canWrite);
  if (!tidied) return undefined;
  const { outcome, tracks, skipped } = tidied;
  const [first] = skipped;
  if (first) {
    const reason = first.path ? about(first.path, toMessage(first)) : toMessage(first);
    const text = t(
      '{reason}{more, plural, =0 {} one { There is # more such note.} other { There are # more such notes.}}',
      {
        reason,
        more: skipped.length - 1,
      },
    );
    toast(text, { tone: 'error' });
  }
  const done = t('Tidied {count, plural, one {# track} other {# tracks}}', { count: tracks });
  toastOutcome(canWrite ? done : t('{done}, in the library only', { done }), outcome);
  return tracks > 0 ? outcome.batch?.id : undefined;
}
