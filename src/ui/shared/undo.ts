import type { Outcome } from '../../changes/types.js';
import { msg, sentences, toMessage, type Message, type Text } from '../../i18n/message.js';
import { locate } from '../../util/errors.js';
import { historyService, mayReplay, seeWhy } from '../history/service.js';
import { t } from '../state/language.js';
import { navigate } from '../state/route.js';
import { toast } from '../state/toasts.js';

async function undo(batch: number): Promise<void> {
  if (!(await mayReplay())) return;
  const { problems, cancelled } = await historyService.run('undo', batch);
  const [first] = problems;
  if (!first) return toast(cancelled ? t('Stopped') : t('Undone'));
  const count = problems.length - 1;
  const text = sentences(
    msg('undone-in-part', 'Not all could be undone.'),
    toMessage(first),
    count > 0 &&
      msg('more-problems', 'There {count, plural, one {is # more problem} other {are # more problems}}.', { count }),
  );
  toast(text, { tone: 'error', action: seeWhy() });
}

let hasToldOfOne = false;

/** A full history forgets one change for each new one. That is said once a visit, and a greater loss every time. */
function toastNotice(notice: Message): void {
  const isRoutine = notice.code === 'history-full';
  if (isRoutine && hasToldOfOne) return;
  hasToldOfOne ||= isRoutine;
  toast(notice, { action: { label: t('See History'), run: () => navigate('history') } });
}

/** Says how a plan went, with Undo. `message` is for the case that all of it was done: "Moved 12 tracks". */
export function toastOutcome(message: Text, { batch, done, problems, cancelled, notice }: Outcome): void {
  if (notice) toastNotice(notice);
  const [first] = problems;
  if (first) {
    const text = t('{count, plural, one {# step} other {# steps}} could not be done. {reason}', {
      count: problems.length,
      reason: locate(first),
    });
    toast(text, { tone: 'error', action: batch && seeWhy() });
  }
  if (!batch || done === 0) return first ? undefined : toast(cancelled ? t('Stopped') : t('Nothing needed changing'));
  const label = batch.title;
  const inPart = first && t('{label}: done in part', { label });
  const summary = cancelled ? t('{label}: stopped part way', { label }) : (inPart ?? message);
  toast(summary, { action: { label: t('Undo'), run: () => undo(batch.id) } });
}
