import type { VNode } from 'preact';
import type { ToolEdit } from '../../operations/edit/types.js';
import { TemplateEditor } from '../editors/editors.js';
import { Checkbox, SelectField, TextField } from '../shared/fields.js';
import { commonFirst, labelOf } from './labels.js';

export type Tools = { [Type in ToolEdit['type']]: ToolEdit & { type: Type } };

export const UNUSED_TOOLS: Tools = {
  template: { type: 'template', field: 'title', template: '' },
  replace: { type: 'replace', field: 'title', find: '', replacement: '', regex: false, matchCase: false },
  number: { type: 'number', start: '1', restart: true, totals: true },
};

const EXAMPLES = [
  ['title', '%title{$title}', 'Capitalise Each Word'],
  ['albumartist', '$artist', 'Copy the artist to the album artist'],
  ['title', '$title (live)', 'Add to the end'],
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
      <FieldChoice label="Field to set" {...props} />
      <div class="field">
        <span class="edit-label" aria-hidden="true">
          Template
        </span>
        <TemplateEditor
          label="Template"
          placeholder="$artist - $title"
          value={tool.template}
          onChange={(template) => onChange({ ...tool, template })}
        />
        <small class="muted">Each track fills it in from its saved fields.</small>
      </div>
      <div class="edit-examples">
        <span class="edit-label">Examples</span>
        {EXAMPLES.map(([field, template, text]) => (
          <button key={text} type="button" onClick={() => onChange({ ...tool, field, template })}>
            <code>{template}</code> <span class="muted">{text}</span>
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
      <FieldChoice label="Field to search" {...props} />
      <TextField label="Find" value={tool.find} onChange={(find) => change({ find })} />
      <TextField
        label="Replace with"
        value={tool.replacement}
        hint={tool.regex ? 'Write \\1 for what the first bracket matched.' : undefined}
        onChange={(replacement) => change({ replacement })}
      />
      <div>
        <Checkbox label="Match case" value={tool.matchCase} onChange={(matchCase) => change({ matchCase })} />
        <Checkbox label="Regular expression" value={tool.regex} onChange={(regex) => change({ regex })} />
      </div>
    </>
  );
}

function NumberPanel({ tool, onChange }: PanelProps<Tools['number']>): VNode {
  return (
    <>
      <p class="muted">
        Tracks are numbered in the order that they are listed in. For another order, sort the list first.
      </p>
      <TextField label="First number" value={tool.start} onChange={(start) => onChange({ ...tool, start })} />
      <div>
        <Checkbox
          label="Start again on each album and disc"
          value={tool.restart}
          onChange={(restart) => onChange({ ...tool, restart })}
        />
        <Checkbox label="Set the total too" value={tool.totals} onChange={(totals) => onChange({ ...tool, totals })} />
      </div>
    </>
  );
}

export function ToolPanel({ tool, ...rest }: PanelProps<ToolEdit>): VNode {
  if (tool.type === 'template') return <TemplatePanel tool={tool} {...rest} />;
  return tool.type === 'replace' ? <ReplacePanel tool={tool} {...rest} /> : <NumberPanel tool={tool} {...rest} />;
}
