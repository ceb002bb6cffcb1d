import type { VNode } from 'preact';
import { ActionButtons } from '../actions/action-buttons.js';
import type { ActionEntry } from '../actions/actions.js';
import { Button } from '../shared/button.js';
import { t } from '../state/language.js';
import { selection } from '../state/selection.js';
import { attempt } from '../state/toasts.js';
import type { Selecting } from './use-selecting.js';

export function SelectionBar({
  selecting: { selectAll, withSelected },
  count,
}: {
  selecting: Selecting;
  count: number;
}): VNode | null {
  const { size } = selection.value;
  if (size === 0) return null;
  // Not awaited in `withSelected`, where a long job would hold up every later click on a row.
  const run = (action: ActionEntry): void => withSelected((ids) => void attempt(() => action.run(ids, 'item')));
  return (
    <div class="selection-bar row" role="group" aria-label={t('Selected tracks')}>
      <strong role="status" class="truncate">
        {t('{count, number} selected', { count: size })}
      </strong>
      {size < count && (
        <Button kind="quiet" small onClick={selectAll}>
          {t('Select all')}
        </Button>
      )}
      <span class="grow" />
      <ActionButtons kind="item" small run={run} />
      <Button small kind="quiet" icon="close" label={t('Select none')} onClick={() => (selection.value = new Set())} />
    </div>
  );
}
