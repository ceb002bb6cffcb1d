import type { Problem } from '../../changes/types.js';
import { locate } from '../../util/errors.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';

/** Says the first, with its file. The others are a click away, under `title`. */
export function toastProblems(title: string, problems: readonly Problem[], tone?: 'error'): void {
  const [first] = problems;
  if (!first) return;
  const count = problems.length - 1;
  const showAll = async (): Promise<void> => (await import('../convert/problems.js')).showProblems(title, problems);
  toast(t('{reason}{count, plural, =0 {} other { (and # more)}}', { reason: locate(first), count }), {
    tone,
    action: count > 0 ? { label: t('See all'), run: showAll } : undefined,
  });
}
