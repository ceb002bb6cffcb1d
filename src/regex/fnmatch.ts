import { compileRegex, escapeRegex } from './regex.js';
import type { RegexOptions } from './types.js';

const TOKEN = /\*+|\?|\[(?:!\]?|\]|(?![!\]]))[^\]]*\](?<!\[!\])|[^]/gu;
const KEPT_GLOBS = 256;
const translations = new Map<string, string>();

/** As Python's `fnmatch`: `*`, `?`, `[abc]` and `[!abc]`. A slash or a leading dot is like any other character. */
export function fnmatch(name: string, glob: string, options?: RegexOptions): boolean {
  let pattern = translations.get(glob);
  if (pattern === undefined) {
    pattern = `(?s)\\A${glob.replace(TOKEN, translate)}\\Z`;
    if (translations.size >= KEPT_GLOBS) translations.clear();
    translations.set(glob, pattern);
  }
  return compileRegex(pattern, options).test(name);
}

function translate(token: string): string {
  if (token.startsWith('*')) return '.*';
  if (token === '?') return '.';
  if (!token.startsWith('[') || token.length === 1) return escapeRegex(token);
  const negated = token[1] === '!';
  const members = token.slice(negated ? 2 : 1, -1).replace(/([^])(?:-([^]))?/gu, (_, first: string, last?: string) => {
    if (last === undefined) return escapeRegex(first);
    return first.codePointAt(0)! > last.codePointAt(0)! ? '' : `${escapeRegex(first)}-${escapeRegex(last)}`;
  });
  if (!members) return negated ? '.' : '(?!)';
  return `[${negated ? '^' : ''}${members}]`;
}
