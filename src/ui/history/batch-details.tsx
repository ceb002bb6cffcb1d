import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Batch } from '../../changes/types.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { Checkbox } from '../shared/fields.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate } from '../state/language.js';
import { EntryRow } from './entry-row.js';
import { historyService } from './service.js';

const PAGE = 100;

export function BatchDetails({ batch }: { batch: Batch }): VNode {
  const [limit, setLimit] = useState(PAGE);
  const [wantsProblems, setWantsProblems] = useState(true);
  const problemsOnly = wantsProblems && batch.failed > 0;
  const { data: entries, error } = useLoad(
    () => historyService.entries(batch.id, limit + 1, problemsOnly),
    [batch.id, limit, problemsOnly],
  );
  const isUnfinished = batch.state === 'partial' || batch.state === 'interrupted';
  return (
    <div class="batch-details stack">
      {batch.failed > 0 && <Checkbox label={t('Problems only')} value={wantsProblems} onChange={setWantsProblems} />}
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      {!entries && !error && <Loading />}
      {entries?.length === 0 && <p class="muted">{t('The files were already as they should be.')}</p>}
      <ol class="plain-list batch-entries" aria-label={t('Steps of {label}', { label: batch.title })}>
        {entries?.slice(0, limit).map((entry, n) => (
          <EntryRow key={n} entry={entry} isUnfinished={isUnfinished} />
        ))}
      </ol>
      {entries && entries.length > limit && (
        <div>
          <Button small onClick={() => setLimit(limit + 5 * PAGE)}>
            {t('Show more')}
          </Button>
        </div>
      )}
    </div>
  );
}
