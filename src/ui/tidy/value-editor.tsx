import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { t, translate } from '../state/language.js';
import { toast } from '../state/toasts.js';

interface Props {
  subject: string;
  value: string;
  /** Rejects with the reason why the field cannot have that value. */
  onSave: (text: string) => Promise<void>;
  onClose: () => void;
}

/** Enter or leaving it saves, and Esc does not. */
export function ValueEditor({ subject, value, onSave, onClose }: Props): VNode {
  const input = useRef<HTMLInputElement>(null);
  const isOver = useRef(false);
  const [text, setText] = useState(value);
  const [error, setError] = useState<Message>();
  useLayoutEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.select();
  }, []);

  function close(): void {
    isOver.current = true;
    onClose();
  }

  function save(onFailure: (reason: Message) => void): void {
    const typed = input.current?.value ?? text;
    if (typed === value) return close();
    onSave(typed).then(close, (cause: unknown) => onFailure(reasonOf(cause)));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Enter') save(setError);
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
  }

  function onBlur(): void {
    if (isOver.current || !document.hasFocus()) return;
    save((reason) => {
      toast(reason, { tone: 'error' });
      close();
    });
  }

  return (
    <span class="tidy-editor">
      <input
        ref={input}
        type="text"
        autocomplete="off"
        spellcheck={false}
        aria-label={t('New value of {subject}', { subject })}
        aria-invalid={!!error}
        value={text}
        onInput={(event) => (setText(event.currentTarget.value), setError(undefined))}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      {error && (
        <small class="error-text" role="alert">
          {translate(error)}
        </small>
      )}
    </span>
  );
}
