import type { VNode } from 'preact';
import type { Entry, FileRow, FolderRow } from '../../operations/organize/types.js';
import { countOf } from '../../util/count.js';
import { basename } from '../../util/path.js';
import { Difference } from '../shared/difference.js';
import { Icon } from '../shared/icon.js';
import { ruleName } from './rules.js';

export const LIST_ROW_HEIGHT = 52;
export const TREE_ROW_HEIGHT = 30;

export const isHeld = ({ status }: Entry): boolean => status !== 'moves' && status !== 'stays';

function StatusBadge({ entry }: { entry: Entry }): VNode | null {
  if (isHeld(entry)) return <span class={`badge ${entry.status === 'failed' ? 'error' : 'warning'}`}>Held back</span>;
  if (entry.status === 'stays') return <span class="badge success">In place</span>;
  if (entry.id === undefined) return <span class="badge">Goes along</span>;
  return entry.notes ? <span class="badge">Adjusted</span> : null;
}

export function MoveRow({ entry, onExplain }: { entry: Entry; onExplain: () => void }): VNode {
  const { from, to, status, rule, reason } = entry;
  return (
    <button type="button" class={`move ${status}`} title="Why this path?" onClick={onExplain}>
      <span class="move-paths">
        {from === to ? (
          <>
            <span class="truncate">{from}</span>
            {reason && <small class="truncate error-text">{reason}</small>}
          </>
        ) : (
          <>
            <small class="move-from truncate muted">
              <Difference before={from} after={to} side="before" />
            </small>
            <span class="move-to truncate">
              <Icon name="arrow" />
              <span class="visually-hidden">becomes </span>
              <Difference before={from} after={to} side="after" />
            </span>
          </>
        )}
      </span>
      <span class="move-facts">
        <StatusBadge entry={entry} />
        <small class="truncate muted">{(from !== to && reason) || (rule !== undefined && ruleName(rule))}</small>
      </span>
    </button>
  );
}

const indent = (depth: number): Record<string, string> => ({ paddingLeft: `${8 + depth * 22}px` });

export function TreeFolder({ row, onToggle }: { row: FolderRow; onToggle: () => void }): VNode {
  return (
    <button type="button" class="tree-row" style={indent(row.depth)} aria-expanded={row.isOpen} onClick={onToggle}>
      <Icon name={row.isOpen ? 'down' : 'right'} />
      <Icon name="folder" />
      <strong class="truncate">{row.name}</strong>
      <small class="muted">{countOf(row.count, 'file')}</small>
      {row.isNew && <span class="badge success">New</span>}
    </button>
  );
}

export function TreeFile({ row: { entry, depth }, onExplain }: { row: FileRow; onExplain: () => void }): VNode {
  return (
    <button type="button" class="tree-row" style={indent(depth + 1)} title="Why this path?" onClick={onExplain}>
      <Icon name={entry.id === undefined ? 'file' : 'tracks'} />
      <span class="truncate">{basename(entry.status === 'moves' ? entry.to : entry.from)}</span>
      {isHeld(entry) && <StatusBadge entry={entry} />}
    </button>
  );
}
