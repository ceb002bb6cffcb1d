import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { EntryRow } from '../../importer/views.js';
import { useVirtualWindow } from '../shared/virtual-list.js';
import { t } from '../state/language.js';

const ROW_HEIGHT = 56;

function badgeOf({ state, similarity, failed, troubled }: EntryRow): [text: string, tone?: string] {
  if (troubled) return [t('Problem'), 'error'];
  switch (state) {
    case 'waiting':
      return [t('Waiting')];
    case 'searching':
      return [t('Looking up')];
    case 'asking':
      return failed
        ? [t('Not looked up'), 'error']
        : [similarity ? t('Decide · {similarity}', { similarity }) : t('Decide'), 'warning'];
    case 'duplicate':
      return [t('Duplicate'), 'warning'];
    case 'accepted':
      return [similarity ? t('Ready · {similarity}', { similarity }) : t('Ready · as is'), 'success'];
    case 'imported':
      return [t('Imported'), 'success'];
    default:
      return [state === 'postponed' ? t('Later') : t('Skipped')];
  }
}

export function EntryList(props: { entries: EntryRow[]; current: number; onSelect: (id: number) => void }): VNode {
  const { entries, current, onSelect } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { start, end, style, reveal } = useVirtualWindow(scroller, entries.length, ROW_HEIGHT);
  useEffect(() => reveal(entries.findIndex(({ id }) => id === current)), [current]);
  return (
    <div ref={scroller} class="import-entries" role="group" aria-label={t('Albums and tracks to import')}>
      <ul class="plain-list" style={style}>
        {entries.slice(start, end).map((entry) => {
          const [text, tone = ''] = badgeOf(entry);
          return (
            <li key={entry.id} style={{ height: `${ROW_HEIGHT}px` }}>
              <button type="button" aria-current={entry.id === current} onClick={() => onSelect(entry.id)}>
                <strong class="truncate">{entry.name || t('Untitled')}</strong>
                <small class="muted truncate">
                  {entry.artist || t('{count, plural, one {# track} other {# tracks}}', { count: entry.tracks })}
                </small>
                <span class={`badge ${tone}`}>{text}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
