import type { VNode } from 'preact';
import type { ToolEdit } from '../../operations/edit/types.js';
import { TemplateEditor } from '../editors/editors.js';
import { Checkbox, SelectField, TextField } from '../shared/fields.js';
import { phrase, t } from '../state/language.js';
import { commonFirst, labelOf } from './labels.js';

export type Tools = { [Type in ToolEdit['type']]: ToolEdit & { type: Type } };

export const UNUSED_TOOLS: Tools = {
  template: { type: 'template', field: 'title', template: '' },
  replace: { type: 'replace', field: 'title', find: '', replacement: '', regex: false, matchCase: false },
  number: { type: 'number', start: '1', restart: true, totals: true },
};

const SAMPLE_TEMPLATE = '$artist - $title';
const EXAMPLES = [
  ['title', '%title{$title}', phrase('Capitalise Each Word')],
  ['albumartist', '$artist', phrase('Copy the artist to the album artist')],
  ['title', '$title (live)', phrase('Add to the end')],
] as const;

interface PanelProps<Tool> {
  tool: Tool;
  fields: readonly string[];
  onChange: (tool: Tool) => void;
}

function FieldChoice<Tool extends { field: string }>({
  label,
  tool,
  fields,
  onChange,
}: PanelProps<Tool> & { label: string }): VNode {
  const options = commonFirst(fields).map((field) => [field, labelOf(field)] as const);
  return (
    <SelectField
      label={label}
      value={tool.field}
      options={options}
      onChange={(field) => onChange({ ...tool, field })}
    />
  );
}

function TemplatePanel(props: PanelProps<Tools['template']>): VNode {
  const { tool, onChange } = props;
  return (
    <>
      <FieldChoice label={t('Field to set')} {...props} />
      <div class="field">
        <span class="edit-label" aria-hidden="true">
          {t('Template')}
        </span>
        <TemplateEditor
          label={t('Template')}
          placeholder={SAMPLE_TEMPLATE}
          value={tool.template}
          onChange={(template) => onChange({ ...tool, template })}
        />
        <small class="muted">{t('Each track fills it in from its saved fields.')}</small>
      </div>
      <div class="edit-examples">
        <span class="edit-label">{t('Examples')}</span>
        {EXAMPLES.map(([field, template, text]) => (
          <button key={text} type="button" onClick={() => onChange({ ...tool, field, template })}>
            <code>{template}</code> <span class="muted">{t(text)}</span>
          </button>
        ))}
      </div>
    </>
  );
}

function ReplacePanel(props: PanelProps<Tools['replace']>): VNode {
  const { tool, onChange } = props;
  const change = (part: Partial<Tools['replace']>): void => onChange({ ...tool, ...part });
  return (
    <>
      <FieldChoice label={t('Field to search')} {...props} />
      <TextField label={t('Find')} value={tool.find} onChange={(find) => change({ find })} />
      <TextField
        label={t('Replace with')}
        value={tool.replacement}
        hint={tool.regex ? t('Write \\1 for what the first bracket matched.') : undefined}
        onChange={(replacement) => change({ replacement })}
      />
      <div>
        <Checkbox label={t('Match case')} value={tool.matchCase} onChange={(matchCase) => change({ matchCase })} />
        <Checkbox label={t('Regular expression')} value={tool.regex} onChange={(regex) => change({ regex })} />
      </div>
    </>
  );
}

function NumberPanel({ tool, onChange }: PanelProps<Tools['number']>): VNode {
  return (
    <>
      <p class="muted">
        {t('Tracks are numbered in the order that they are listed in. For another order, sort the list first.')}
      </p>
      <TextField label={t('First number')} value={tool.start} onChange={(start) => onChange({ ...tool, start })} />
      <div>
        <Checkbox
          label={t('Start again on each album and disc')}
          value={tool.restart}
          onChange={(restart) => onChange({ ...tool, restart })}
        />
        <Checkbox
          label={t('Set the total too')}
          value={tool.totals}
          onChange={(totals) => onChange({ ...tool, totals })}
        />
      </div>
    </>
  );
}

export function ToolPanel({ tool, ...rest }: PanelProps<ToolEdit>): VNode {
  if (tool.type === 'template') return <TemplatePanel tool={tool} {...rest} />;
  return tool.type === 'replace' ? <ReplacePanel tool={tool} {...rest} /> : <NumberPanel tool={tool} {...rest} />;
}
