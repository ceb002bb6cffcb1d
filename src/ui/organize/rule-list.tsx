import type { VNode } from 'preact';
import { QueryEditor, TemplateEditor } from '../editors/editors.js';
import { Button } from '../shared/button.js';
import { formatNumber } from '../shared/format.js';
import { Icon } from '../shared/icon.js';
import { Popover } from '../shared/popover.js';
import { phrase, t } from '../state/language.js';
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

const EXAMPLE = { query: 'genre:Classical', template: '$albumartist/$album/$track $title' };

const FORMAT_LABELS = new Map([
  ['default', phrase('Default path format')],
  ['comp', phrase('Path format for compilations')],
  ['singleton', phrase('Path format for single tracks')],
]);

function labelsOf(rule: Rule): Record<'format' | 'earlier' | 'later' | 'remove', string> {
  const query = rule.query.trim();
  const builtIn = rule.isBuiltIn && FORMAT_LABELS.get(query);
  return query
    ? {
        format: builtIn ? t(builtIn) : t('Path format for {query}', { query }),
        earlier: t('Try {query} earlier', { query }),
        later: t('Try {query} later', { query }),
        remove: t('Remove {query}', { query }),
      }
    : {
        format: t('Path format for the new rule'),
        earlier: t('Try the new rule earlier'),
        later: t('Try the new rule later'),
        remove: t('Remove the new rule'),
      };
}

export function RuleList({ rules, onChange, counts, shown, onShow, actions }: RuleListProps): VNode {
  const isDefault = ({ isBuiltIn, query }: Rule): boolean => isBuiltIn && query === 'default';
  const exceptions = rules.filter((rule) => !isDefault(rule));
  const edit = (rule: Rule, change: Partial<Rule>): void =>
    onChange(rules.map((other) => (other === rule ? { ...rule, ...change } : other)));
  const swap = (a: Rule, b: Rule): void => onChange(rules.map((rule) => (rule === a ? b : rule === b ? a : rule)));

  function row(rule: Rule): VNode {
    const query = rule.query.trim();
    const labels = labelsOf(rule);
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
            label={t('Tracks that this rule is for')}
            placeholder={EXAMPLE.query}
            autofocus={!rule.query}
            value={rule.query}
            onChange={(query) => edit(rule, { query })}
          />
        )}
        <TemplateEditor
          label={labels.format}
          placeholder={EXAMPLE.template}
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
                label={labels.earlier}
                disabled={!above}
                onClick={() => swap(rule, above!)}
              />
              <Button
                kind="quiet"
                small
                icon="down"
                label={labels.later}
                disabled={!below}
                onClick={() => swap(rule, below!)}
              />
              <Button
                kind="quiet"
                small
                icon="trash"
                label={labels.remove}
                onClick={() => onChange(rules.filter((other) => other !== rule))}
              />
            </>
          )}
          <Button
            kind="quiet"
            small
            title={t('List only the tracks that this rule names')}
            pressed={shown === query}
            disabled={!count && shown !== query}
            onClick={() => onShow(shown === query ? undefined : query)}
          >
            {counts && !unused
              ? rule.isBuiltIn
                ? t('{count, plural, one {# track} other {# tracks}}', { count })
                : formatNumber(count)
              : '–'}
          </Button>
        </div>
        {unused && <small class="rule-note muted">{unused}</small>}
      </li>
    );
  }

  return (
    <section class="card rules" aria-label={t('Path formats')}>
      <div class="row">
        <Popover button={{ icon: 'organize', small: true, children: t('Choose a layout') }}>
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
                    {t(layout.name)} {isOn && <Icon name="check" />}
                  </strong>
                  <small class="muted">{layout.example}</small>
                </button>
              );
            })
          }
        </Popover>
        <Button kind="quiet" small icon="plus" onClick={() => onChange(withNewRule(rules))}>
          {t('Add a rule')}
        </Button>
        <FieldGuide />
        <span class="grow" />
        {actions}
      </div>
      <ul class="plain-list">{[...rules.filter(isDefault), ...exceptions].map(row)}</ul>
      {exceptions.some(({ isBuiltIn }) => !isBuiltIn) && (
        <small class="muted">
          {t('The first rule below Albums that matches a track names it. Albums takes all the rest.')}
        </small>
      )}
    </section>
  );
}
