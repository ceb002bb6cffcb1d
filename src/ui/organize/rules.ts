import { effect, signal } from '@preact/signals';
import type { PathFormat } from '../../config/types.js';
import { phrase, t } from '../state/language.js';
import { generation } from '../state/worker.js';

/** A path format while it is edited. */
export interface Rule extends PathFormat {
  key: number;
  /** One of the three that every config has. Its query cannot be changed. */
  isBuiltIn: boolean;
}

const BUILT_IN_NAMES = new Map([
  ['default', phrase('Albums')],
  ['comp', phrase('Compilations')],
  ['singleton', phrase('Single tracks')],
]);

/** Edits that are not saved. They outlast a visit to another screen, but not the library. */
export const editedRules = signal<readonly Rule[] | undefined>();
/** Apply was pressed, and has not finished. */
export const isApplying = signal(false);
export const numberCollisions = signal(false);
export const holdUntitled = signal(true);
export const holdGarbled = signal(true);
effect(() => {
  void generation.value;
  editedRules.value = undefined;
  numberCollisions.value = false;
  holdUntitled.value = true;
  holdGarbled.value = true;
});

export function ruleName(query: string): string {
  const name = BUILT_IN_NAMES.get(query);
  return name ? t(name) : query;
}

export const rulesOf = (formats: readonly PathFormat[]): Rule[] =>
  formats.map((format, key) => ({ ...format, key, isBuiltIn: BUILT_IN_NAMES.has(format.query) }));

/** Why a rule is left out of the formats, if it is. */
export function whyUnused(rule: Rule, rules: readonly Rule[]): string | undefined {
  const query = rule.query.trim();
  if (rule.isBuiltIn) return undefined;
  if (!query) return t('Type a search for the tracks that this rule is for, such as genre:Classical.');
  const isRepeated = BUILT_IN_NAMES.has(query) || rules.find((other) => other.query.trim() === query) !== rule;
  return isRepeated ? t('Another rule has this search already, so this one is not used.') : undefined;
}

export const formatsOf = (rules: readonly Rule[]): PathFormat[] =>
  rules.filter((rule) => !whyUnused(rule, rules)).map(({ query, template }) => ({ query: query.trim(), template }));

/** It comes before the built-in exceptions, which would otherwise take its compilations and single tracks. */
export function withNewRule(rules: readonly Rule[]): Rule[] {
  const template = rules.find(({ query }) => query === 'default')?.template ?? '';
  const key = Math.max(...rules.map((rule) => rule.key)) + 1;
  const place = rules.findIndex(({ isBuiltIn, query }) => isBuiltIn && query !== 'default');
  return rules.toSpliced(place, 0, { key, query: '', template, isBuiltIn: false });
}
