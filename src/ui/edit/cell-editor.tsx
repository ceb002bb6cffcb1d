import './edit.css';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Draft } from '../../operations/edit/types.js';
import { reasonOf } from '../../util/errors.js';
import { useId } from '../shared/use-id.js';
import { useLoad } from '../shared/use-load.js';
import { readOnlyReason } from '../state/access.js';
import { rich, t, translate } from '../state/language.js';
import { edit } from '../state/selection.js';
import { attempt, toast } from '../state/toasts.js';
import { BeforeAndAfter } from './changes.js';
import { labelOf } from './labels.js';
import { mentionMoves } from './move-offer.js';
import { maySave, save } from './save.js';
import { editService } from './service.js';

/** The room that the note needs below the cell. With less, it goes above. */
const NOTE_HEIGHT = 160;

/** Enter, or leaving the cell, saves. Escape does not. */
export default function CellEditor({ id, field, onClose }: { id: number; field: string; onClose: () => void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const isOver = useRef(false);
  const noteId = useId();
  const [typed, setTyped] = useState<string>();
  const loadField = (): ReturnType<typeof editService.field> => editService.field({ kind: 'item', ids: [id] }, field);
  const { data: state, error } = useLoad(loadField, [id, field]);
  const draft: Draft = {
    kind: 'item',
    ids: [id],
    fields: typed === undefined ? [] : [{ type: 'set', field, text: typed }],
  };
  const { data: preview } = useLoad(() => editService.preview(draft), [typed]);
  const isLoaded = state !== undefined;

  function close(): void {
    isOver.current = true;
    onClose();
  }

  useLayoutEffect(() => {
    input.current?.focus();
    if (typed === undefined) input.current?.select();
  }, [isLoaded]);
  useEffect(() => {
    if (!error && !state?.shared?.includes('\n')) return;
    close();
    // One line cannot hold line breaks.
    if (error) toast(reasonOf(error));
    else edit('item', [id]);
  }, [error, state]);

  async function commit(staysOnMistake: boolean): Promise<void> {
    if (isOver.current) return;
    if (typed === undefined || typed === state?.shared) return close();
    isOver.current = true;
    // A quick typist can be done before the field has loaded.
    const { writes } = state ?? (await loadField());
    const write = writes && !readOnlyReason.value;
    const isRefused = staysOnMistake && (await editService.preview(draft)).problems.length > 0;
    if (isRefused || !(await maySave(draft, write))) return void (isOver.current = false);
    close();
    mentionMoves(await save(draft, write));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key === 'Escape') close();
    else void attempt(() => commit(true));
  }

  const problem = preview?.problems[0];
  const change = preview?.tracks[0]?.changes[0];
  const isLow = (input.current?.getBoundingClientRect().bottom ?? 0) > innerHeight - NOTE_HEIGHT;
  const isRight = (input.current?.getBoundingClientRect().left ?? 0) > innerWidth / 2;
  return (
    <div class="cell-editor">
      <input
        ref={input}
        type="text"
        autocomplete="off"
        aria-label={labelOf(field)}
        aria-invalid={!!problem}
        aria-describedby={noteId}
        value={typed ?? state?.shared ?? ''}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        // Switching to another window is not leaving the cell.
        onBlur={() => document.hasFocus() && void attempt(() => commit(false))}
      />
      <div
        id={noteId}
        class="cell-note"
        data-above={isLow || undefined}
        data-leftward={isRight || undefined}
        aria-live="polite"
      >
        {problem ? <span class="error-text">{translate(problem)}</span> : change && <BeforeAndAfter {...change} />}
        {preview?.effects.map((effect) => (
          <span key={effect.message}>{translate(effect)}</span>
        ))}
        <small class="muted">
          {state?.guessed && `${t('This value is a guess.')} `}
          {state?.control === 'list' && `${t('Separate values with “; ”.')} `}
          {rich('<kbd>Enter</kbd> saves, <kbd>Esc</kbd> cancels')}
        </small>
      </div>
    </div>
  );
}
