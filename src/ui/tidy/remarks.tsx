import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Scope } from '../../hosts/browser/tidy/types.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate } from '../state/language.js';
import { edit } from '../state/selection.js';
import { tidyService } from './service.js';

const PAGE = 50;

/** Faults for which Chard has no proposal, such as a small cover with no larger one at hand. `sheet` says when to ask again. */
export function Remarks({ scope, sheet }: { scope: Scope; sheet: unknown }): VNode | null {
  const [isOpen, setOpen] = useState(false);
  const [limit, setLimit] = useState(PAGE);
  const { data } = useLoad(() => tidyService.remarks(scope, limit), [sheet, limit]);
  if (!data?.total) return null;
  const title = t('{count, plural, one {# thing} other {# things}} that Tidy cannot mend', { count: data.total });
  return (
    <>
      <Button small kind="quiet" icon="info" onClick={() => setOpen(true)}>
        {title}
      </Button>
      {isOpen && (
        <Dialog title={title} wide onClose={() => setOpen(false)}>
          <ul class="plain-list stack">
            {data.rows.map(({ kind, items, label, reason }) => (
              <li key={`${kind} ${items[0]}`} class="row">
                <div class="grow">
                  <strong>{label}</strong>
                  <p class="muted">{translate(reason)}</p>
                </div>
                <Button small icon="edit" onClick={() => (setOpen(false), edit('item', items))}>
                  {t('Edit')}
                </Button>
              </li>
            ))}
          </ul>
          {data.total > limit && <Button onClick={() => setLimit(limit * 4)}>{t('Show more')}</Button>}
        </Dialog>
      )}
    </>
  );
}
