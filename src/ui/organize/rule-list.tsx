import type { VNode } from 'preact';
import { countOf, formatNumber } from '../../util/count.js';
import { QueryEditor, TemplateEditor } from '../editors/editors.js';
import { Button } from '../shared/button.js';
import { Icon } from '../shared/icon.js';
import { Popover } from '../shared/popover.js';
import { FieldGuide } from './field-guide.js';
import { LAYOUTS, type Layout } from './layouts.js';
import { ruleName, whyUnused, withNewRule, type Rule } from './rules.js';

interface RuleListProps {
  rules: readonly Rule[];
  onChange: (rules: readonly Rule[]) => void;
  /** How many tracks each rule names, by its query. */
  counts: ReadonlyMap<string, number> | undefined;
  /** The rule whose tracks alone are listed. */
  shown: string | undefined;
  onShow: (query: string | undefined) => void;
  actions: VNode | false;
}

const templateIn = ({ formats }: Layout, { isBuiltIn, query, template }: Rule): string =>
  isBuiltIn ? formats[query as keyof Layout['formats']] : template;

export function RuleList({ rules, onChange, counts, shown, onShow, actions }: RuleListProps): VNode {
  const isDefault = ({ isBuiltIn, query }: Rule): boolean => isBuiltIn && query === 'default';
  const exceptions = rules.filter((rule) => !isDefault(rule));
  const edit = (rule: Rule, change: Partial<Rule>): void =>
    onChange(rules.map((other) => (other === rule ? { ...rule, ...change } : other)));
  const swap = (a: Rule, b: Rule): void => onChange(rules.map((rule) => (rule === a ? b : rule === b ? a : rule)));

  function row(rule: Rule): VNode {
    const query = rule.query.trim();
    const name = rule.isBuiltIn ? ruleName(query).toLowerCase() : query || 'the new rule';
    const unused = whyUnused(rule, rules);
    const count = counts?.get(query) ?? 0;
    const place = exceptions.indexOf(rule);
    const [above, below] = [exceptions[place - 1], exceptions[place + 1]];
    return (
      <li key={rule.key} class="rule">
        {rule.isBuiltIn ? (
          <span class="rule-name">{ruleName(query)}</span>
        ) : (
          <QueryEditor
            label="Tracks that this rule is for"
            placeholder="genre:Classical"
            autofocus={!rule.query}
            value={rule.query}
            onChange={(query) => edit(rule, { query })}
          />
        )}
        <TemplateEditor
          label={isDefault(rule) ? 'Default path format' : `Path format for ${name}`}
          placeholder="$albumartist/$album/$track $title"
          value={rule.template}
          onChange={(template) => edit(rule, { template })}
        />
        <div class="rule-actions">
          {!rule.isBuiltIn && (
            <>
              <Button
                kind="quiet"
                small
                icon="up"
                label={`Try ${name} earlier`}
                disabled={!above}
                onClick={() => swap(rule, above!)}
              />
              <Button
                kind="quiet"
                small
                icon="down"
                label={`Try ${name} later`}
                disabled={!below}
                onClick={() => swap(rule, below!)}
              />
              <Button
                kind="quiet"
                small
                icon="trash"
                label={`Remove ${name}`}
                onClick={() => onChange(rules.filter((other) => other !== rule))}
              />
            </>
          )}
          <Button
            kind="quiet"
            small
            title="List only the tracks that this rule names"
            pressed={shown === query}
            disabled={!count && shown !== query}
            onClick={() => onShow(shown === query ? undefined : query)}
          >
            {counts && !unused ? (rule.isBuiltIn ? countOf(count, 'track') : formatNumber(count)) : '–'}
          </Button>
        </div>
        {unused && <small class="rule-note muted">{unused}</small>}
      </li>
    );
  }

  return (
    <section class="card rules" aria-label="Path formats">
      <div class="row">
        <Popover button={{ icon: 'organize', small: true, children: 'Choose a layout' }}>
          {(close) =>
            LAYOUTS.map((layout) => {
              const isOn = rules.every((rule) => rule.template === templateIn(layout, rule));
              const choose = (): void => {
                onChange(rules.map((rule) => ({ ...rule, template: templateIn(layout, rule) })));
                close();
              };
              return (
                <button key={layout.name} type="button" class="layout" aria-pressed={isOn} onClick={choose}>
                  <strong>
                    {layout.name} {isOn && <Icon name="check" />}
                  </strong>
                  <small class="muted">{layout.example}</small>
                </button>
              );
            })
          }
        </Popover>
        <Button kind="quiet" small icon="plus" onClick={() => onChange(withNewRule(rules))}>
          Add a rule
        </Button>
        <FieldGuide />
        <span class="grow" />
        {actions}
      </div>
      <ul class="plain-list">{[...rules.filter(isDefault), ...exceptions].map(row)}</ul>
      {exceptions.some(({ isBuiltIn }) => !isBuiltIn) && (
        <small class="muted">
          The first rule below Albums that matches a track names it. Albums takes all the rest.
        </small>
      )}
    </section>
  );
}
