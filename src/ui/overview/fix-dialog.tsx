import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { reasonOf } from '../../util/errors.js';
import { EntryRow } from '../history/entry-row.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Loading, Notice } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { overviewService } from './service.js';

const PAGE = 100;

interface Props {
  id: string;
  onBack: () => void;
  /** The user agreed, and the work goes on in the background. */
  onApply: () => void;
  onEnded: () => void;
}

/** Shows the plan that the worker holds for a finding. Applying applies that very plan. */
export function FixDialog({ id, onBack, onApply, onEnded }: Props): VNode {
  const [limit, setLimit] = useState(PAGE);
  const { data: plan, error } = useLoad(() => overviewService.previewFix(id, limit), [limit]);

  async function apply(): Promise<void> {
    if (!plan || (plan.changesFiles && !(await requireAccess()))) return;
    onApply();
    toastOutcome(t('{action}: done', { action: plan.title }), await overviewService.applyFix(id).finally(onEnded));
  }
  const actions = (
    <>
      <Button onClick={onBack}>{t('Back')}</Button>
      <Button kind="primary" disabled={!plan?.count} onClick={apply}>
        {t('Apply')}
      </Button>
    </>
  );
  return (
    <Dialog title={plan ? translate(plan.title) : t('Planning')} wide onClose={onBack} actions={actions}>
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      {!plan && !error && <Loading />}
      {plan && (
        <p class="muted">
          {t(
            '{count, plural, =0 {This fix has nothing to change.} one {# change. Nothing has changed yet, and History can undo it.} other {# changes. Nothing has changed yet, and History can undo them.}}',
            { count: plan.count },
          )}
        </p>
      )}
      {plan?.notes.slice(0, limit).map((note, n) => (
        <Notice key={n} tone={note.level === 'info' ? 'info' : 'warning'}>
          {translate(note)}
        </Notice>
      ))}
      <ol class="plain-list batch-entries" aria-label={t('Planned changes')}>
        {plan?.entries.map((entry, n) => (
          <EntryRow key={n} entry={entry} />
        ))}
      </ol>
      {plan && Math.max(plan.count, plan.notes.length) > limit && (
        <Button onClick={() => setLimit(limit + 5 * PAGE)}>{t('Show more')}</Button>
      )}
    </Dialog>
  );
}
