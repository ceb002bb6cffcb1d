// What rewrite and advancedrewrite share. The registry chains the two in the config's order.
import { ChardError, msg } from '../../api/index.js';
import type { FieldValue, ModelKind, PluginContext } from '../../api/index.js';

export interface PatternRule {
  field: string;
  rewrite(text: string): string;
}

export interface QueryRule {
  field: string;
  replacement: FieldValue;
  matching(kind: ModelKind, among: ArrayLike<number>): Iterable<number>;
}

export type Rule = PatternRule | QueryRule;

/** The older names stand for these lists. */
const LISTS = ['genre', 'composer', 'lyricist', 'arranger', 'remixer'];

export function fieldNamed({ library }: PluginContext, name: string): string {
  const field = LISTS.includes(name) ? `${name}s` : name;
  if (!library.fieldNames('item').includes(field))
    throw new ChardError(msg('no-field-to-rewrite', 'there is no field {name} to rewrite', { name }));
  return field;
}

/** From a config line such as `artist The .*: Some Band`. */
export function patternRule(context: PluginContext, key: string, replacement: unknown): PatternRule {
  const [, name, source] = /^\s*(\S+)\s+(\S.*)$/s.exec(key) ?? [];
  if (!name || !source)
    throw new ChardError(msg('bad-rewrite-rule', '"{key}" must be a field, a space and a pattern', { key }));
  if (typeof replacement === 'object')
    throw new ChardError(msg('replacement-not-text', 'the replacement for "{pattern}" must be text', { pattern: key }));
  const pattern = context.regex(source, { ignoreCase: true });
  return { field: fieldNamed(context, name), rewrite: (text) => (pattern.match(text) ? String(replacement) : text) };
}

/** A rule for a key of `twins` also holds for the field that it names. */
export function addRules(context: PluginContext, own: readonly Rule[], twins: ReadonlyMap<string, string>): void {
  const rules = own.flatMap((rule) => {
    const twin = twins.get(rule.field);
    return twin ? [rule, { ...rule, field: twin }] : [rule];
  });
  for (const field of new Set(rules.map((rule) => rule.field))) {
    const forField = rules.filter((rule) => rule.field === field);
    for (const kind of ['item', 'album'] as const) {
      if (!context.library.fieldNames(kind).includes(field)) continue;
      context.add.rewrite(kind, field, (values, ids) => applyRules(forField, kind, values, ids));
    }
  }
}

/** Patterns act one after another. A value that they leave alone is replaced by the first query that matches its row. */
function applyRules(
  rules: readonly Rule[],
  kind: ModelKind,
  values: readonly FieldValue[],
  ids: ArrayLike<number>,
): FieldValue[] {
  const patterns = rules.filter((rule) => 'rewrite' in rule);
  const known = new Map<string, string>();
  function rewriteText(text: string): string {
    if (!known.has(text))
      known.set(
        text,
        patterns.reduce((result, rule) => rule.rewrite(result), text),
      );
    return known.get(text) ?? text;
  }

  const replacements = new Map<number | undefined, FieldValue>();
  for (const rule of rules.filter((rule) => 'matching' in rule).reverse()) {
    for (const id of rule.matching(kind, ids)) replacements.set(id, rule.replacement);
  }

  return values.map((value, row) => {
    if (typeof value === 'string' && rewriteText(value) !== value) return rewriteText(value);
    const list = typeof value === 'object' ? value : null;
    if (list?.some((entry) => rewriteText(entry) !== entry)) return list.map(rewriteText);
    return replacements.get(ids[row]) ?? value;
  });
}
