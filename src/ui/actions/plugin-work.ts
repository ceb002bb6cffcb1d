import type { ActionOutcome } from '../../hosts/browser/services/additions.js';
import type { Text } from '../../i18n/message.js';
import { confirm } from '../shared/dialog.js';
import { toastProblems } from '../shared/toast-problems.js';
import { toastOutcome } from '../shared/undo.js';
import { access, readOnlyReason, requireAccess } from '../state/access.js';
import { t, translatePlain } from '../state/language.js';
import { toast } from '../state/toasts.js';

/** A browser asks for permission only just after a click, which long work has left behind. */
async function mayWrite(label: Text): Promise<boolean> {
  const needsClick = access.value !== 'write' && !readOnlyReason.value && !navigator.userActivation.isActive;
  const question = {
    title: translatePlain(label),
    message: t('To go on, Chard needs your permission to change files in the music folder.'),
    action: t('Continue'),
  };
  return (!needsClick || (await confirm(question))) && requireAccess('write');
}

/** Starts the job behind a plugin's button, and says how it ended, with Undo. If `quiet`, only when there is news. */
export async function runPluginWork(
  label: Text,
  start: (mayWrite: () => Promise<boolean>) => Promise<ActionOutcome>,
  { quiet = false } = {},
): Promise<void> {
  if (!(await requireAccess('read'))) return;
  const outcome = await start(() => mayWrite(label));
  const { result, failure, problems, notes, done, cancelled } = outcome;
  const action = translatePlain(label);
  const words = result ? translatePlain(result) : t('{action}: done', { action });
  const warnings = notes.filter(({ level }) => level !== 'info');
  toastProblems(action, warnings, 'error');
  if (failure && done === 0 && problems.length === 1) toast(failure, { tone: 'error' });
  else if (done > 0 || problems.length > 0 || cancelled) toastOutcome(words, outcome);
  else if (result || !quiet) toast(words);
}
