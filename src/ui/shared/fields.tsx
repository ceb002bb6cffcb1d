import type { ComponentChildren, VNode } from 'preact';
import type { Text } from '../../i18n/message.js';
import { translate } from '../state/language.js';
import { useId } from './use-id.js';

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  disabled?: boolean;
}

interface TextFieldProps extends FieldProps<string> {
  placeholder?: string;
  hint?: Text;
  error?: Text;
  autofocus?: boolean;
}

export function TextField({ label, onChange, hint, error, ...rest }: TextFieldProps): VNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        autocomplete="off"
        spellcheck={false}
        aria-invalid={!!error}
        aria-describedby={note && `${id}-note`}
        onInput={(event) => onChange(event.currentTarget.value)}
        {...rest}
      />
      {note && (
        <small id={`${id}-note`} class={error ? 'error-text' : 'muted'}>
          {translate(note)}
        </small>
      )}
    </div>
  );
}

interface ChoiceProps<Value> extends FieldProps<Value> {
  options: readonly (readonly [value: Value, text: string])[];
}

export function SelectField<Value extends string>({ label, onChange, options, ...rest }: ChoiceProps<Value>): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} onChange={(event) => onChange(event.currentTarget.value as Value)} {...rest}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A few views or modes side by side, one of them on. */
export function Segmented<Value extends string>({
  label,
  value,
  onChange,
  options,
  disabled,
}: ChoiceProps<Value>): VNode {
  return (
    <div class="segmented" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button
          key={option}
          type="button"
          disabled={disabled}
          aria-pressed={option === value}
          onClick={() => onChange(option)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

export function Checkbox({
  label,
  value,
  onChange,
  disabled,
}: Omit<FieldProps<boolean>, 'label'> & { label: ComponentChildren }): VNode {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>{label}</span>
    </label>
  );
}
