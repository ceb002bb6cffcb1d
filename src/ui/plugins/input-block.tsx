import type { VNode } from 'preact';
import type { InputBlock, ScreenView } from '../../plugins/api/app.js';
import { Checkbox, SelectField, TextField } from '../shared/fields.js';
import { translatePlain } from '../state/language.js';

/** A number is kept as it was typed. */
export type Entered = string | boolean;
type AllEntered = ReadonlyMap<string, Entered>;

function shownIn(block: InputBlock, entered: AllEntered): Entered {
  const value = entered.get(block.name) ?? block.value;
  if (block.type === 'checkbox') return value === true;
  if (block.type !== 'choice') return String(value ?? '');
  const offered = block.options.map(([option]) => option);
  return [value, block.value, offered[0]].map(String).find((option) => offered.includes(option)) ?? '';
}

/** As the plugin is told it. */
export function valueOf(block: InputBlock, entered: AllEntered): ScreenView['inputs'][string] {
  const shown = shownIn(block, entered);
  if (block.type !== 'number') return shown;
  return shown !== '' && Number.isFinite(Number(shown)) ? Number(shown) : undefined;
}

interface Props {
  block: InputBlock;
  entered: AllEntered;
  onChange: (value: Entered) => void;
}

export function Input({ block, entered, onChange }: Props): VNode {
  const shown = shownIn(block, entered);
  const field = { label: translatePlain(block.label), value: String(shown), onChange };
  switch (block.type) {
    case 'input':
      return <TextField {...field} placeholder={block.placeholder && translatePlain(block.placeholder)} />;
    case 'checkbox':
      return <Checkbox {...field} value={shown === true} />;
    case 'choice':
      return <SelectField {...field} options={block.options.map(([value, text]) => [value, translatePlain(text)])} />;
    case 'number':
      return (
        <label class="field number-field">
          <span>{field.label}</span>
          <input
            type="number"
            step="any"
            value={field.value}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
        </label>
      );
  }
}
