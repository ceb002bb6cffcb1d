import type { VNode } from 'preact';
import type { Problem } from '../../changes/types.js';
import { locate } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { ask, Dialog } from '../shared/dialog.js';
import { t, translate } from '../state/language.js';
import './convert.css';

const MOST_SHOWN = 200;

export function ProblemList({ label, problems }: { label: string; problems: readonly Problem[] }): VNode {
  const more = problems.length - MOST_SHOWN;
  return (
    <ul class="plain-list convert-problems" aria-label={label} tabIndex={0}>
      {problems.slice(0, MOST_SHOWN).map((problem, n) => (
        <li key={n}>{translate(locate(problem))}</li>
      ))}
      {more > 0 && <li class="muted">{t('and {count, number} more', { count: more })}</li>}
    </ul>
  );
}

export const showProblems = (title: string, problems: readonly Problem[]): Promise<void> =>
  ask<void>((close) => (
    <Dialog wide title={title} onClose={() => close()} actions={<Button onClick={() => close()}>{t('Done')}</Button>}>
      <ProblemList label={title} problems={problems} />
    </Dialog>
  ));
