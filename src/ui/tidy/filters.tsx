import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Summary, View } from '../../hosts/browser/tidy/types.js';
import { Segmented } from '../shared/fields.js';
import { formatNumber } from '../shared/format.js';
import { t, translatePlain } from '../state/language.js';

export type Showing = 'all' | 'unsure' | 'rejected';

interface Props {
  summary: Summary;
  showing: Showing;
  order: View['order'];
  kind: string | undefined;
  onShow: (showing: Showing) => void;
  onOrder: (order: View['order']) => void;
  onKind: (kind: string | undefined) => void;
  /** Stands beside them. */
  children: ComponentChildren;
}

export function Filters({ summary, showing, order, kind, onShow, onOrder, onKind, children }: Props): VNode {
  const { proposals, unsure, rejected, kinds } = summary;
  const pressed = useRef<HTMLButtonElement>(null);
  // In a narrow window it may be out of sight, and nothing would say why the other kinds are gone.
  useLayoutEffect(() => void pressed.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' }), [kind]);
  if (proposals + rejected === 0 && showing === 'all') return <div class="row">{children}</div>;
  const isListed = showing !== 'rejected' && proposals > 0;
  return (
    <div class="tidy-filters">
      <div class="row">
        <Segmented
          label={t('Which proposals')}
          value={showing}
          options={[
            ['all', t('All {count, number}', { count: proposals })],
            ['unsure', t('Unsure {count, number}', { count: unsure })],
            ['rejected', t('Rejected {count, number}', { count: rejected })],
          ]}
          onChange={onShow}
        />
        {isListed && (
          <Segmented
            label={t('Group them')}
            value={kind === undefined ? order : 'kind'}
            options={[
              ['kind', t('By kind')],
              ['album', t('By album')],
            ]}
            onChange={onOrder}
          />
        )}
        {children}
      </div>
      {isListed && (
        <div class="tidy-kinds" role="group" aria-label={t('Kinds of proposal')}>
          {kinds.map(({ name, title, description, proposals, ticked }) => (
            <button
              key={name}
              ref={name === kind ? pressed : undefined}
              type="button"
              class="button small"
              title={translatePlain(description)}
              aria-pressed={name === kind}
              onClick={() => onKind(name === kind ? undefined : name)}
            >
              {translatePlain(title)}{' '}
              {/* Its width must not follow the ticks, or the list would move under the pointer. */}
              <span
                class={ticked > 0 ? 'badge success' : 'badge'}
                title={t('{ticked, number} of {proposals, number} ticked', { ticked, proposals })}
              >
                {formatNumber(proposals)}
              </span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
