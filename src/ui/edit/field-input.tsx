import type { VNode } from 'preact';
import type { FieldEdit, FieldState } from '../../operations/edit/types.js';
import { useId } from '../shared/use-id.js';
import { t } from '../state/language.js';
import { labelOf } from './labels.js';
import { ListInput } from './list-input.js';

interface FieldInputProps {
  state: FieldState;
  edit: FieldEdit | undefined;
  isInvalid: boolean;
  /** `undefined` takes the edit back. */
  onChange: (edit: FieldEdit | undefined) => void;
}

export function FieldInput({ state, edit, isInvalid, onChange }: FieldInputProps): VNode {
  const id = useId();
  const { field, control, shared, values, libraryOnly, guessed } = state;
  const label = labelOf(field);
  const isMixed = shared === undefined;
  const value = (edit?.type === 'set' ? edit.text : shared) ?? '';
  const set = (text: string): void => onChange({ type: 'set', field, text });
  // Emptying a mixed field by hand takes the edit back. Wiping it on every track needs the Clear button.
  const type = (text: string): void => (text === (shared ?? '') ? onChange(undefined) : set(text));
  const box = {
    id,
    value,
    'aria-invalid': isInvalid,
    placeholder: isMixed ? (edit ? t('Will be cleared') : t('Mixed')) : undefined,
    onInput: (event: Event): void => type((event.currentTarget as HTMLInputElement).value),
  };

  const inputs: Record<FieldState['control'], () => VNode> = {
    text: () => <input type="text" autocomplete="off" list={isMixed ? `${id}-values` : undefined} {...box} />,
    number: () => <input type="text" inputMode="decimal" autocomplete="off" {...box} />,
    lines: () => <textarea rows={field === 'lyrics' ? 6 : 2} {...box} />,
    list: () => <ListInput id={id} state={state} edit={edit?.type === 'list' ? edit : undefined} onChange={onChange} />,
    flag: () => (
      <select id={id} value={value} onChange={(event) => type(event.currentTarget.value)}>
        {!shared && <option value="">{isMixed ? t('Mixed') : t('Not set')}</option>}
        <option value="no">{t('No')}</option>
        <option value="yes">{t('Yes')}</option>
      </select>
    ),
  };
  const isClearable = isMixed && control !== 'list' && control !== 'flag';
  return (
    <div class="field edit-field" data-control={control} data-field={field} data-edited={!!edit || undefined}>
      <div class="edit-field-head">
        <label for={id} class="truncate">
          {label}
        </label>
        {libraryOnly && (
          <span class="badge" title={t('No tag holds this field')}>
            {t('library only')}
          </span>
        )}
        {guessed && !edit && (
          <span class="badge" title={t('Chard guessed this. It is not in the files, and follows the other tags.')}>
            {t('guessed')}
          </span>
        )}
        {edit ? (
          <button type="button" aria-label={t('Revert {label}', { label })} onClick={() => onChange(undefined)}>
            {t('Revert')}
          </button>
        ) : guessed && shared ? (
          <button type="button" aria-label={t('Confirm {label}', { label })} onClick={() => set(shared)}>
            {t('Confirm')}
          </button>
        ) : (
          isClearable && (
            <button type="button" aria-label={t('Clear {label}', { label })} onClick={() => set('')}>
              {t('Clear')}
            </button>
          )
        )}
      </div>
      {inputs[control]()}
      {isMixed && control === 'text' && (
        <datalist id={`${id}-values`}>
          {values.map(({ value }) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
    </div>
  );
}
