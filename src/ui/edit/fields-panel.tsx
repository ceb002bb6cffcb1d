import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { EditPreview, FieldEdit, Target } from '../../operations/edit/types.js';
import type { EditForm } from '../../hosts/browser/services/edit.js';
import { Button } from '../shared/button.js';
import { useId } from '../shared/use-id.js';
import { t } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { FieldInput } from './field-input.js';
import { editService } from './service.js';

interface FieldsPanelProps {
  target: Target;
  form: EditForm;
  edits: readonly FieldEdit[];
  problems: EditPreview['problems'];
  onChange: (field: string, edit: FieldEdit | undefined) => void;
  /** Fields that the user asked to see. They come last. */
  added: readonly string[];
  onAdd: (field: string) => void;
}

export function FieldsPanel({ target, form, edits, problems, onChange, added, onAdd }: FieldsPanelProps): VNode {
  const id = useId();
  const grid = useRef<HTMLDivElement>(null);
  const [name, setName] = useState('');
  const [wanted, setWanted] = useState(form.fields[0]?.field);
  useLayoutEffect(() => {
    const input =
      wanted &&
      grid.current?.querySelector<HTMLElement>(`[data-field="${CSS.escape(wanted)}"] :is(input, textarea, select)`);
    if (!input) return;
    input.focus();
    setWanted(undefined);
  }, [wanted, form]);

  async function add(): Promise<void> {
    if (!name.trim()) return;
    const typed = name.trim();
    const { field } = await editService.field(target, form.names.includes(typed) ? typed : typed.toLowerCase());
    if (!form.fields.some((shown) => shown.field === field)) onAdd(field);
    setWanted(field);
    setName('');
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    void attempt(add);
  }

  return (
    <>
      <div ref={grid} class="edit-fields">
        {form.fields
          .toSorted((a, b) => added.indexOf(a.field) - added.indexOf(b.field))
          .map((state) => (
            <FieldInput
              key={state.field}
              state={state}
              edit={edits.find(({ field }) => field === state.field)}
              isInvalid={problems.some(({ field }) => field === state.field)}
              onChange={(edit) => onChange(state.field, edit)}
            />
          ))}
      </div>
      <div class="field">
        <label for={id}>{t('Another field')}</label>
        <div class="row">
          <input
            id={id}
            class="grow"
            type="text"
            list={`${id}-names`}
            autocomplete="off"
            spellcheck={false}
            placeholder={t('composers, lyrics, or one of your own, like mood')}
            value={name}
            onInput={(event) => setName(event.currentTarget.value)}
            onKeyDown={onKeyDown}
          />
          <Button icon="plus" disabled={!name.trim()} onClick={add}>
            {t('Add field')}
          </Button>
        </div>
        <datalist id={`${id}-names`}>
          {form.names.map((field) => (
            <option key={field} value={field} />
          ))}
        </datalist>
      </div>
    </>
  );
}
