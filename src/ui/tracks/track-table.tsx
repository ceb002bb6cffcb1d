import './tracks.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Row } from '../../hosts/browser/services/library.js';
import type { SortKey } from '../../library/contracts/queries.js';
import { inOrderOf, type LoadedRows } from '../browse/use-rows.js';
import { lazy } from '../frame/lazy.js';
import { enqueue, nowPlaying, play } from '../player/queue.js';
import { Icon } from '../shared/icon.js';
import { useId } from '../shared/use-id.js';
import { useVirtualWindow } from '../shared/virtual-list.js';
import { t } from '../state/language.js';
import { libraryService } from '../state/library.js';
import { edit, removeTracks, selection } from '../state/selection.js';
import { attempt } from '../state/toasts.js';
import { columnOf } from './columns.js';
import { SelectionBar } from './selection-bar.js';
import { useSelecting, type SelectMode } from './use-selecting.js';

const CellEditor = lazy(() => import('../edit/cell-editor.js'));

const ROW_HEIGHT = 34;
const GUTTER = 34;
/** Playing a track queues this many of those listed after it. */
const PLAY_AHEAD = 500;

const modeOf = (event: MouseEvent | KeyboardEvent, withControl: SelectMode): SelectMode =>
  event.shiftKey ? 'extend' : event.ctrlKey || event.metaKey ? withControl : 'only';

export function TrackTable({ rows: latest, onSort }: { rows: LoadedRows; onSort?: (sort: SortKey) => void }): VNode {
  const [editing, setEditing] = useState<{ id: number; field: string; index: number; rows: LoadedRows }>();
  // A job may add or reorder rows at any time. Moving the editor would blur it, and so save what is half typed.
  const rows = editing ? inOrderOf(editing.rows, latest) : latest;
  const { count = 0, fields = [], sortedBy } = rows.data ?? {};
  const grid = useRef<HTMLDivElement>(null);
  const cursorId = useId();
  const view = useVirtualWindow(grid, count, ROW_HEIGHT, ROW_HEIGHT);
  const selecting = useSelecting(rows);
  const { cursor } = selecting;
  useLayoutEffect(() => rows.show(view.start, view.end), [view.start, view.end]);
  useLayoutEffect(() => void (!editing && view.start > 0 && grid.current?.scrollTo({ top: 0 })), [rows.key]);
  const isEditorGone = editing && (editing.index < view.start || editing.index >= view.end);
  useLayoutEffect(() => void (isEditorGone && setEditing(undefined)), [isEditorGone]);

  const playFrom = (index: number): void => {
    // A job may have given this place to another track since the row was drawn.
    const shown = rows.at(index);
    const ids = shown
      ? libraryService.idsFrom(rows.search, shown.id, PLAY_AHEAD)
      : libraryService.ids(rows.search, index, index + PLAY_AHEAD);
    void attempt(() => play(ids));
  };
  const stopEditing = (): void => {
    if (grid.current?.contains(document.activeElement)) grid.current.focus();
    setEditing(undefined);
  };

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== grid.current || event.altKey) return;
    const { row, column } = cursor;
    const goTo = (wanted: number) => (): void => {
      const next = Math.max(0, Math.min(count - 1, wanted));
      selecting.moveTo(next, column, modeOf(event, 'move'));
      view.reveal(next);
    };
    const sideways = (step: number) => (): void => {
      const next = Math.max(0, Math.min(fields.length - 1, column + step));
      selecting.moveTo(row, next, 'move');
      const heading = grid.current?.querySelectorAll('[role=columnheader]').item(next + 1);
      heading?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    };
    const [track, field] = [rows.at(row), fields[column]];
    const movements: Record<string, () => void> = {
      ArrowDown: goTo(row + 1),
      ArrowUp: goTo(row - 1),
      PageDown: goTo(row + view.rowsInView),
      PageUp: goTo(row - view.rowsInView),
      Home: goTo(0),
      End: goTo(count - 1),
      ArrowLeft: sideways(-1),
      ArrowRight: sideways(1),
      ' ': () => selecting.moveTo(Math.max(0, row), column, 'toggle'),
    };
    const remove = (): void => selecting.withSelected(removeTracks);
    const commands: Record<string, () => unknown> =
      event.ctrlKey || event.metaKey
        ? { a: selecting.selectAll, Backspace: remove }
        : {
            Enter: () => playFrom(Math.max(0, row)),
            F2: () => track && field && setEditing({ id: track.id, field, index: row, rows }),
            Escape: () => (selection.value = new Set()),
            Delete: remove,
            e: () => selecting.withSelected((ids) => edit('item', ids)),
            q: () => selecting.withSelected(enqueue),
          };
    const action = movements[event.key] ?? commands[event.key] ?? commands[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  }

  const columns = fields.map(columnOf);
  const cells = ({ id, cells, fileName }: Row, index: number): VNode[] =>
    fields.map((field, column) => {
      const isEdited = editing?.id === id && editing.field === field;
      return (
        <div
          key={field}
          role="gridcell"
          id={index === cursor.row && column === cursor.column ? cursorId : undefined}
          data-field={field}
          data-cursor={(index === cursor.row && column === cursor.column) || undefined}
          class={isEdited ? 'editing' : columns[column]?.numeric ? 'numeric' : undefined}
          onClick={(event) => isEdited || selecting.moveTo(index, column, modeOf(event, 'toggle'))}
          onDblClick={() => setEditing({ id, field, index, rows })}
        >
          {isEdited ? (
            <CellEditor id={id} field={field} onClose={stopEditing} />
          ) : (
            cells[column] ||
            (field === 'title' && (
              <i class="muted" title={t('This track has no title')}>
                {fileName}
              </i>
            ))
          )}
        </div>
      );
    });

  const layout = {
    '--columns': `${GUTTER}px ${columns.map(({ width, grows }) => (grows ? `minmax(${width}px, ${grows}fr)` : `${width}px`)).join(' ')}`,
    '--least-width': `${columns.reduce((sum, { width }) => sum + width, GUTTER)}px`,
    '--row-height': `${ROW_HEIGHT}px`,
  };
  return (
    <>
      <div
        ref={grid}
        class="track-table virtual-list"
        style={layout}
        role="grid"
        aria-label={t('Tracks')}
        aria-rowcount={count + 1}
        aria-multiselectable
        aria-activedescendant={
          cursor.row >= view.start && cursor.row < view.end && rows.at(cursor.row) ? cursorId : undefined
        }
        tabIndex={0}
        onKeyDown={onKeyDown}
        onFocus={CellEditor.preload}
      >
        <div role="row" class="track-header" aria-rowindex={1}>
          <div role="columnheader">
            <span class="visually-hidden">{t('Play')}</span>
          </div>
          {fields.map((field) => (
            <Heading key={field} field={field} sortedBy={sortedBy} onSort={onSort} />
          ))}
        </div>
        <div role="rowgroup" style={view.style}>
          {Array.from({ length: view.end - view.start }, (_, offset) => view.start + offset).map((index) => {
            const row = rows.at(index);
            if (!row) return <div key={index} class="track-row" />;
            const isPlaying = nowPlaying.value === row.id;
            // Keyed by place, a new search changes text and builds no element.
            return (
              <div
                key={index}
                role="row"
                class={isPlaying ? 'track-row playing' : 'track-row'}
                aria-rowindex={index + 2}
                aria-selected={selection.value.has(row.id)}
              >
                <div role="gridcell">
                  <button type="button" tabIndex={-1} aria-label={t('Play')} onClick={() => playFrom(index)}>
                    <Icon name={isPlaying ? 'volume' : 'play'} />
                  </button>
                </div>
                {cells(row, index)}
              </div>
            );
          })}
        </div>
      </div>
      <SelectionBar selecting={selecting} count={count} />
    </>
  );
}

function Heading({
  field,
  sortedBy,
  onSort,
}: {
  field: string;
  sortedBy?: SortKey;
  onSort?: (sort: SortKey) => void;
}): VNode {
  const { label, numeric } = columnOf(field);
  const order = onSort && sortedBy?.field === field ? (sortedBy.descending ? 'descending' : 'ascending') : undefined;
  return (
    <div role="columnheader" class={numeric ? 'numeric' : undefined} aria-sort={order}>
      {onSort ? (
        <button
          type="button"
          title={t('Sort by {field}', { field })}
          onClick={() => onSort({ field, descending: order === 'ascending' })}
        >
          {label}
          {order && <Icon name={order === 'ascending' ? 'up' : 'down'} />}
        </button>
      ) : (
        label
      )}
    </div>
  );
}
