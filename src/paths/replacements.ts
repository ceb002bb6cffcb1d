import type { Replacement } from '../config/types.js';
import { compileRegex } from '../regex/regex.js';

export type Replacer = (name: string) => string;

/** What beets falls back on when `replace` is empty, or keeps making a name too long. */
export const BASIC_REPLACEMENTS: readonly Replacement[] = [
  { pattern: '[\\\\/]', replacement: '_' },
  { pattern: '^\\.', replacement: '_' },
  { pattern: '[\\x00-\\x1f]', replacement: '' },
  { pattern: '[<>:"?*|]', replacement: '_' },
  { pattern: '\\.$', replacement: '_' },
  { pattern: '\\s+$', replacement: '' },
];

/** Flags, named groups and references would mean something else inside a larger pattern. */
const STANDS_ALONE = /\(\?(?![:=!]|<[=!])|\\[1-9]/;

export function createReplacer(replacements: readonly Replacement[]): Replacer {
  const rules = replacements.map(({ pattern, replacement }) => ({ regex: compileRegex(pattern), replacement }));
  // Most names need no replacement, and one search tells so more quickly than one a rule.
  const joinable = replacements.filter(({ pattern }) => !STANDS_ALONE.test(pattern));
  const screens = rules.map(({ regex }) => regex).filter(({ pattern }) => STANDS_ALONE.test(pattern));
  if (joinable.length) screens.push(compileRegex(joinable.map(({ pattern }) => pattern).join('|')));
  return (name) => {
    for (const screen of screens) {
      if (screen.test(name)) return rules.reduce((text, { regex, replacement }) => regex.sub(replacement, text), name);
    }
    return name;
  };
}
