import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../shared/button.js';
import { Checkbox } from '../shared/fields.js';
import { Popover } from '../shared/popover.js';
import { useLoad } from '../shared/use-load.js';
import { t } from '../state/language.js';
import { libraryService } from '../state/library.js';
import { chosenFields, columnOf, COMMON_COLUMNS, DEFAULT_FIELDS, toggleColumn } from './columns.js';

export function ColumnChooser(): VNode {
  return (
    <Popover button={{ kind: 'quiet', small: true, icon: 'columns', label: t('Choose columns') }}>
      {() => <Choices />}
    </Popover>
  );
}

function Choices(): VNode {
  const [text, setText] = useState('');
  const { data: names = [] } = useLoad(() => libraryService.fieldNames(), []);
  const chosen = chosenFields.value;
  const fields = [...new Set([...COMMON_COLUMNS.keys(), ...chosen, ...(text ? names : [])])].filter((field) =>
    `${field} ${columnOf(field).label}`.toLowerCase().includes(text.toLowerCase()),
  );
  return (
    <>
      <input
        class="popover-filter"
        type="text"
        aria-label={t('Find any other field')}
        placeholder={t('Find any other field')}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {fields.map((field) => (
        <Checkbox
          key={field}
          label={field === 'track' ? t('Track number') : columnOf(field).label}
          value={chosen.includes(field)}
          disabled={chosen.length === 1 && chosen[0] === field}
          onChange={(shown) => toggleColumn(field, shown)}
        />
      ))}
      <hr />
      <Button kind="quiet" small onClick={() => (chosenFields.value = [...DEFAULT_FIELDS])}>
        {t('Back to the usual columns')}
      </Button>
    </>
  );
}
