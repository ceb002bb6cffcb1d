import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FieldEdit, FieldState } from '../../operations/edit/types.js';
import { Icon } from '../shared/icon.js';
import { t } from '../state/language.js';

type ListEdit = FieldEdit & { type: 'list' };

interface ListInputProps {
  id: string;
  state: FieldState;
  edit: ListEdit | undefined;
  onChange: (edit: ListEdit) => void;
}

/** A chip for each entry. One that only some rows have says how many, and can be given to all. */
export function ListInput({ id, state: { field, values, rows }, edit, onChange }: ListInputProps): VNode {
  const [typing, setTyping] = useState('');
  // What is still being typed counts already, as the last addition, so that Save cannot lose it.
  const pending = edit && typing.trim();
  const added = edit?.add.slice(0, pending ? -1 : undefined) ?? [];
  const removed = edit?.remove ?? [];

  function update(add: string[], remove: string[], text = pending ? typing : ''): void {
    setTyping(text);
    onChange({ type: 'list', field, add: [...new Set(add), ...(text.trim() ? [text.trim()] : [])], remove });
  }

  function type(text: string): void {
    const parts = text.split(';');
    const rest = parts.pop()!;
    update([...added, ...parts.map((part) => part.trim()).filter(Boolean)], removed, rest.trimStart());
  }

  const kept = values.filter(({ value }) => !removed.includes(value));
  const chips = [
    ...kept.map(({ value, count }) => ({ value, count: added.includes(value) ? rows : count })),
    ...added.filter((value) => !kept.some((entry) => entry.value === value)).map((value) => ({ value, count: rows })),
  ];
  const drop = (value: string): void =>
    update(
      added.filter((other) => other !== value),
      [...removed, value],
    );

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Enter' && pending) {
      event.preventDefault();
      type(`${typing};`);
    } else if (event.key === 'Backspace' && !pending && !event.repeat && chips.length > 0) drop(chips.at(-1)!.value);
  }

  return (
    <div class="list-input">
      {chips.map(({ value, count }) => (
        <span key={value} class="list-chip" data-partial={count < rows || undefined}>
          {value}
          {count < rows && (
            <button
              type="button"
              title={t('Give it to all')}
              aria-label={t('{count, number} of {rows, number} have {value}: give it to all', { count, rows, value })}
              onClick={() => update([...added, value], removed)}
            >
              {t('{count, number} of {rows, number}', { count, rows })}
            </button>
          )}
          <button type="button" aria-label={t('Remove {value}', { value })} onClick={() => drop(value)}>
            <Icon name="close" />
          </button>
        </span>
      ))}
      <input
        id={id}
        type="text"
        autocomplete="off"
        placeholder={t('Add…')}
        value={edit ? typing : ''}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
