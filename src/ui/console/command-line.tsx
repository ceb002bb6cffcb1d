import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Completions } from '../../commands/shell/complete.js';
import { t } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { Colored } from './colored.js';
import { commands, isRunning, question, stop, typedLines } from './state.js';

/** The input, with history on the arrow keys and completion on Tab. It also takes the answers to a command's questions. */
export function CommandLine({ onRun }: { onRun: (line: string) => void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  /** How many lines back in the history, and what was being typed before. */
  const recalled = useRef({ steps: 0, draft: '' });
  const [offer, setOffer] = useState<Completions>();
  const asked = question.value;
  useLayoutEffect(() => input.current?.focus(), []);

  function submit(event: Event): void {
    event.preventDefault();
    const field = input.current!;
    const line = field.value.trim();
    if (asked) asked.answer(line);
    else if (line && !isRunning.value) onRun(line);
    else return;
    field.value = '';
    recalled.current.steps = 0;
    setOffer(undefined);
  }

  function recall(field: HTMLInputElement, by: number): void {
    const lines = typedLines();
    const { steps, draft } = recalled.current;
    const next = { steps: Math.max(0, Math.min(lines.length, steps + by)), draft: steps ? draft : field.value };
    recalled.current = next;
    field.value = next.steps ? lines.at(-next.steps)! : next.draft;
    setOffer(undefined);
  }

  function insert(from: number, text: string): void {
    const field = input.current!;
    field.setRangeText(text, from, field.selectionEnd ?? from, 'end');
    field.focus();
  }

  async function completeWord(field: HTMLInputElement): Promise<void> {
    const line = field.value.slice(0, field.selectionEnd ?? undefined);
    const found = await commands.complete(line);
    if (field.value.slice(0, field.selectionEnd ?? undefined) !== line) return;
    const shared = commonStart(found.options.map(({ text }) => text));
    if (found.options.length === 1 || shared.length > line.length - found.from) insert(found.from, shared);
    setOffer(found.options.length > 1 ? found : undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const field = input.current!;
    const isCopy = field.selectionStart !== field.selectionEnd;
    if (event.isComposing) return;
    if (event.ctrlKey && event.key === 'c' && isRunning.value && !isCopy) void attempt(stop);
    else if (asked) return;
    else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') recall(field, event.key === 'ArrowUp' ? 1 : -1);
    // With nothing typed, Tab moves on as it does everywhere.
    else if (event.key === 'Tab' && !event.shiftKey && field.value) void attempt(() => completeWord(field));
    else if (event.key === 'Escape' && offer) setOffer(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <>
      {offer && (
        <div class="console-offers" role="group" aria-label={t('Completions')}>
          {offer.options.map(({ text, help }) => (
            <button
              key={text}
              type="button"
              title={help}
              onClick={() => (insert(offer.from, text), setOffer(undefined))}
            >
              {text.trim()}
            </button>
          ))}
        </div>
      )}
      <form class="console-line" onSubmit={submit}>
        <span id="console-prompt" aria-live="polite">
          {asked ? <Colored text={asked.prompt} /> : <span aria-hidden="true">›</span>}
        </span>
        <input
          ref={input}
          aria-label={asked ? t('Answer') : t('Command')}
          aria-describedby="console-prompt"
          placeholder={
            asked ? '' : isRunning.value ? t('Working… Ctrl+C stops') : t('Type a command. Tab completes, ↑ recalls.')
          }
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onKeyDown={onKeyDown}
          onInput={() => setOffer(undefined)}
        />
      </form>
    </>
  );
}

function commonStart([first = '', ...others]: string[]): string {
  let length = first.length;
  while (!others.every((text) => text.startsWith(first.slice(0, length)))) length--;
  return first.slice(0, length);
}
