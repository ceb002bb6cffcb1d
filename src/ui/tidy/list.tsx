import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { AlbumRow, Row, View } from '../../hosts/browser/tidy/types.js';
import { play } from '../player/queue.js';
import { useId } from '../shared/use-id.js';
import { useVirtualWindow } from '../shared/virtual-list.js';
import { t } from '../state/language.js';
import { attempt, toast } from '../state/toasts.js';
import { subjectOf } from './change.js';
import { Footer } from './footer.js';
import { Cells, type RowActions } from './rows.js';
import { tidyService } from './service.js';
import type { LoadedSheet } from './use-sheet.js';
import { ValueEditor } from './value-editor.js';

// Where a row's columns no longer fit side by side. tidy.css has the same width.
const narrow = matchMedia('(max-width: 1000px)');
const rowHeight = signal(narrow.matches ? 68 : 36);
narrow.addEventListener('change', () => (rowHeight.value = narrow.matches ? 68 : 36));

interface Props {
  loaded: LoadedSheet;
  view: View;
  onFold: (key: string) => void;
  onTry: (what: 'pattern' | 'codePage', item: AlbumRow['item'] | undefined) => void;
}

const itemOf = (row: Row): number | undefined => ('item' in row ? row.item : 'items' in row ? row.items[0] : undefined);

export function ProposalList({ loaded, view, onFold, onTry }: Props): VNode {
  const count = loaded.sheet?.total ?? 0;
  const grid = useRef<HTMLDivElement>(null);
  const cursorId = useId();
  const shown = useVirtualWindow(grid, count, rowHeight.value);
  const [place, setPlace] = useState(0);
  const [editing, setEditing] = useState<string>();
  const [clicked, setClicked] = useState<{ key: string; sheet: unknown }>();
  const cursor = Math.min(place, count - 1);
  useLayoutEffect(() => loaded.show(shown.start, shown.end), [shown.start, shown.end]);
  useLayoutEffect(() => {
    setPlace(0);
    grid.current?.scrollTo({ top: 0 });
  }, [view.query, view.picked, view.order, view.kind, view.unsureOnly]);
  useLayoutEffect(() => {
    if (!document.activeElement?.closest('main, dialog')) grid.current?.focus({ preventScroll: true });
  }, []);

  // Keys can come faster than the worker answers. Each waits its turn, and acts on the row as it is by then.
  const latest = useRef({ view, count, cursor, isOpening: false, turn: Promise.resolve<unknown>(undefined) }).current;
  Object.assign(latest, { view, count });
  useLayoutEffect(() => void (latest.cursor = cursor), [cursor]);
  const inTurn = (work: () => unknown): void => void (latest.turn = latest.turn.then(() => attempt(work)));

  function goTo(wanted: number): void {
    latest.cursor = Math.max(0, Math.min(latest.count - 1, wanted));
    setPlace(latest.cursor);
    shown.reveal(latest.cursor);
  }

  /** Whether it had been scrolled out of sight. A key then only shows the row that it would act on. */
  function bringCursorIntoView(): boolean {
    const top = grid.current?.scrollTop ?? 0;
    shown.reveal(latest.cursor);
    return Math.abs((grid.current?.scrollTop ?? 0) - top) >= rowHeight.value;
  }

  async function toggle(row: Row): Promise<void> {
    if (row.type === 'choice') await tidyService.choose(view, row.key);
    else await tidyService.tick(view, { key: row.key }, row.ticked < row.proposals);
    loaded.reload();
  }

  async function tickGroup({ key }: Row, ticked: boolean): Promise<void> {
    const next = await tidyService.tick(view, { key, group: true }, ticked);
    loaded.reload();
    if (next === undefined) return;
    // The next group's own rows come into view, and not only its heading.
    shown.reveal(Math.min(latest.count - 1, next + Math.floor(shown.rowsInView / 2)));
    goTo(next);
  }

  async function reject({ key }: Row, group: boolean): Promise<void> {
    const { ids, place } = await tidyService.reject(view, { key, group });
    loaded.reload();
    if (ids.length === 0) return;
    goTo(place);
    toast(t('Rejected {count, plural, one {# proposal} other {# proposals}}', { count: ids.length }), {
      action: { label: t('Bring back'), run: () => tidyService.bringBack(ids) },
    });
  }

  const edit = (row: Row): void => void (row.type === 'change' && row.proposal.field && setEditing(row.key));
  const open = (row: Row): unknown =>
    row.type === 'choice' ? play(row.items) : row.type === 'change' ? edit(row) : onFold(row.key);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || (event.target as HTMLElement).matches('input[type=text]')) return;
    const by = (step: number) => () => goTo(latest.cursor + step);
    const heading = (step: 1 | -1) => async () => goTo(await tidyService.nextHeading(view, latest.cursor, step));
    const onRow = (act: (row: Row) => unknown) => async () => {
      if (bringCursorIntoView()) return;
      const [row] = (await tidyService.sheet(latest.view, latest.cursor, latest.cursor + 1))?.rows ?? [];
      if (row) await act(row);
    };
    const tickAll = async (): Promise<void> => {
      await tidyService.tick(view, undefined, !event.shiftKey);
      loaded.reload();
    };
    const moves: Record<string, () => unknown> = {
      arrowdown: by(1),
      arrowup: by(-1),
      pagedown: by(shown.rowsInView),
      pageup: by(-shown.rowsInView),
      home: by(-Infinity),
      end: by(Infinity),
      ']': heading(1),
      '[': heading(-1),
    };
    const commands: Record<string, () => unknown> = {
      arrowleft: onRow((row) => row.isOpen && onFold(row.key)),
      arrowright: onRow((row) => row.isOpen === false && onFold(row.key)),
      ' ': onRow(toggle),
      enter: onRow(open),
      f2: onRow(edit),
      a: onRow((row) => tickGroup(row, true)),
      s: onRow((row) => tickGroup(row, false)),
      r: onRow((row) => reject(row, true)),
      delete: onRow((row) => reject(row, false)),
      backspace: onRow((row) => reject(row, false)),
      p: onRow((row) => onTry('pattern', itemOf(row))),
      c: onRow((row) => onTry('codePage', itemOf(row))),
    };
    const key = event.key.toLowerCase();
    const action = event.ctrlKey || event.metaKey ? key === 'a' && tickAll : (moves[key] ?? commands[key]);
    if (!action) return;
    event.preventDefault();
    // A key that is held down must not decide on rows that nobody has read.
    if (event.repeat && action !== moves[key]) return;
    // Nor must the first letters of a new value, typed before its editor is there.
    if (latest.isOpening) return;
    latest.isOpening = key === 'enter' || key === 'f2';
    inTurn(action);
    if (latest.isOpening) inTurn(() => setTimeout(() => (latest.isOpening = false)));
  }

  const actionsOf = (row: Row): RowActions => ({
    toggle() {
      setClicked({ key: row.key, sheet: loaded.sheet });
      inTurn(() => toggle(row));
    },
    fold: () => onFold(row.key),
    edit: () => edit(row),
    reject: () => inTurn(() => reject(row, false)),
    tryOwn: (what) => onTry(what, itemOf(row)),
  });

  const editorOf = (row: Row): VNode | undefined =>
    row.type === 'change' && row.key === editing ? (
      <ValueEditor
        subject={subjectOf(row.proposal)}
        value={typeof row.proposal.after === 'string' ? row.proposal.after : ''}
        onSave={(text) => tidyService.edit(view, row.key, text).then(loaded.reload)}
        onClose={() => {
          if (grid.current?.contains(document.activeElement)) grid.current.focus();
          setEditing((now) => (now === row.key ? undefined : now));
        }}
      />
    ) : undefined;

  function onClick({ target }: MouseEvent, index: number): void {
    setPlace((latest.cursor = index));
    if (!(target as HTMLElement).matches('input[type=text]')) grid.current?.focus({ preventScroll: true });
  }

  /** A box that was clicked shows its new state before the worker has answered. */
  function rowAt(index: number): Row | undefined {
    const row = loaded.at(index);
    if (!row || row.key !== clicked?.key || clicked.sheet !== loaded.sheet) return row;
    return row.type === 'choice'
      ? { ...row, isChosen: true }
      : { ...row, ticked: row.ticked < row.proposals ? row.proposals : 0 };
  }

  const isCursorShown = cursor >= shown.start && cursor < shown.end && loaded.at(cursor);
  return (
    <>
      <div
        ref={grid}
        class="tidy-list virtual-list"
        style={{ '--row-height': `${rowHeight.value}px` }}
        role="treegrid"
        aria-label={t('Proposals')}
        aria-rowcount={count}
        aria-activedescendant={isCursorShown ? cursorId : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div role="rowgroup" style={shown.style}>
          {Array.from({ length: shown.end - shown.start }, (_, offset) => shown.start + offset).map((index) => {
            const row = rowAt(index);
            if (!row) return <div key={index} class="tidy-row" />;
            return (
              <div
                key={row.key}
                id={index === cursor ? cursorId : undefined}
                role="row"
                class={`tidy-row is-${row.type}`}
                data-cursor={index === cursor || undefined}
                data-unticked={row.ticked === 0 || undefined}
                aria-rowindex={index + 1}
                aria-level={row.depth + 1}
                aria-expanded={row.isOpen}
                onClickCapture={(event) => onClick(event, index)}
                onDblClick={({ target }) => (target as HTMLElement).closest('button, label') || edit(row)}
              >
                <Cells row={row} actions={actionsOf(row)} editor={editorOf(row)} />
              </div>
            );
          })}
        </div>
      </div>
      <Footer row={loaded.at(cursor)} />
    </>
  );
}
