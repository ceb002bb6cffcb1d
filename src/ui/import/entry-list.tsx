import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { EntryRow } from '../../importer/views.js';
import { countOf } from '../../util/count.js';
import { useVirtualWindow } from '../shared/virtual-list.js';

const ROW_HEIGHT = 56;

function badgeOf({ state, similarity, failed, troubled }: EntryRow): [text: string, tone?: string] {
  if (troubled) return ['Problem', 'error'];
  switch (state) {
    case 'waiting':
      return ['Waiting'];
    case 'searching':
      return ['Looking up'];
    case 'asking':
      return failed ? ['Not looked up', 'error'] : [similarity ? `Decide · ${similarity}` : 'Decide', 'warning'];
    case 'duplicate':
      return ['Duplicate', 'warning'];
    case 'accepted':
      return [similarity ? `Ready · ${similarity}` : 'Ready · as is', 'success'];
    case 'imported':
      return ['Imported', 'success'];
    default:
      return [state === 'postponed' ? 'Later' : 'Skipped'];
  }
}

export function EntryList(props: { entries: EntryRow[]; current: number; onSelect: (id: number) => void }): VNode {
  const { entries, current, onSelect } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { start, end, style, reveal } = useVirtualWindow(scroller, entries.length, ROW_HEIGHT);
  useEffect(() => reveal(entries.findIndex(({ id }) => id === current)), [current]);
  return (
    <div ref={scroller} class="import-entries" role="group" aria-label="Albums and tracks to import">
      <ul class="plain-list" style={style}>
        {entries.slice(start, end).map((entry) => {
          const [text, tone = ''] = badgeOf(entry);
          return (
            <li key={entry.id} style={{ height: `${ROW_HEIGHT}px` }}>
              <button type="button" aria-current={entry.id === current} onClick={() => onSelect(entry.id)}>
                <strong class="truncate">{entry.name}</strong>
                <small class="muted truncate">{entry.artist || countOf(entry.tracks, 'track')}</small>
                <span class={`badge ${tone}`}>{text}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
