import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Scope } from '../../hosts/browser/tidy/types.js';
import { labelOf } from '../edit/labels.js';
import { Button } from '../shared/button.js';
import { EmptyState, Loading } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { VirtualList } from '../shared/virtual-list.js';
import { t, translatePlain } from '../state/language.js';
import { BeforeAfter } from './change.js';
import { tidyService } from './service.js';

const ROW_HEIGHT = 52;
const BLOCK = 24;

export function RejectedList({ scope }: { scope: Scope }): VNode {
  const [start, setStart] = useState(0);
  const [end, setEnd] = useState(BLOCK);
  const { data } = useLoad(() => tidyService.rejected(scope, start, end), [JSON.stringify(scope), start, end]);
  if (!data) return <Loading />;
  if (data.total === 0)
    return (
      <EmptyState icon="check" title={t('Nothing is rejected')}>
        {t('A proposal that you reject is not made again, unless you bring it back from here.')}
      </EmptyState>
    );

  function row(index: number): VNode | null {
    const rejection = data!.rows[index - data!.start];
    if (!rejection) return null;
    const { id, path, subject, before, after } = rejection;
    return (
      <div class="tidy-rejected">
        <div class="grow">
          <small class="muted truncate">
            {typeof subject === 'string' ? labelOf(subject) : translatePlain(subject)} · {path}
          </small>
          <BeforeAfter before={before} after={after} isValue={typeof subject === 'string'} />
        </div>
        <Button small icon="undo" onClick={() => tidyService.bringBack([id])}>
          {t('Bring back')}
        </Button>
      </div>
    );
  }

  function onRange(first: number, last: number): void {
    setStart(Math.floor(first / BLOCK) * BLOCK);
    setEnd(Math.max(BLOCK, Math.ceil(last / BLOCK) * BLOCK));
  }

  return (
    <>
      <div class="row">
        <p class="muted grow">{t('Chard does not propose these again.')}</p>
        <Button small onClick={() => tidyService.bringBack(scope)}>
          {t('Bring all back')}
        </Button>
      </div>
      <VirtualList label={t('Rejected proposals')} count={data.total} rowHeight={ROW_HEIGHT} onRange={onRange}>
        {row}
      </VirtualList>
    </>
  );
}
