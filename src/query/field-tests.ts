import type { QueryPrefix } from '../library/extensions.js';
import type { FieldType } from '../library/fields.js';
import { isList } from '../library/values.js';
import { isAscii } from '../util/ascii.js';
import { reasonOf } from '../util/errors.js';
import { isAbsolute, join, relativeTo } from '../util/path.js';
import type { QueryPiece } from '../syntax/query.js';
import { fold } from '../engine/fold.js';
import { compileRegex } from '../regex/regex.js';
import { RegexError } from '../regex/types.js';
import { QueryError } from './query-error.js';
import { dateRange, durationRange, numberRange, readNumber } from './ranges.js';
import type { FieldTest, Test } from './tree.js';

const TRUE_WORDS = new Set(['yes', '1', 'true', 't', 'y']);
const composed = (text: string): string => (isAscii(text) ? text : text.normalize('NFC'));
const isNumeric = (type?: FieldType): boolean => !!type && !['text', 'key', 'path', 'list'].includes(type.kind);

/** `field:value`, which means what the field's type says. */
export function plainTest(type: FieldType | undefined, value: QueryPiece): Test {
  switch (type?.kind) {
    case 'integer':
    case 'float':
      return { type: 'range', ...numberRange(value) };
    case 'duration':
      return { type: 'range', ...durationRange(value) };
    case 'date':
      return { type: 'range', ...dateRange(value) };
    case 'boolean': {
      const wanted = Number(TRUE_WORDS.has(value.text.toLowerCase()));
      return { type: 'range', low: wanted, high: wanted };
    }
    default:
      return { type: 'text', mode: 'contains', text: value.text };
  }
}

/** `=` when `exact`, and `=~` when not. A list is equal to each of its entries, and to all of them joined. */
export function equalityTest(type: FieldType | undefined, text: string, exact: boolean): Test {
  const number = isNumeric(type) ? readNumber(text) : undefined;
  if (number !== undefined) return { type: 'range', low: number, high: number };
  const isListField = type?.kind === 'list';
  if (!isListField && (!exact || (text && isAscii(text)))) return { type: 'text', mode: 'equals', text, exact };
  const canonical = exact ? composed : fold;
  const wanted = canonical(text);
  return {
    type: 'host',
    sieve: { mode: isListField ? 'contains' : 'equals', text },
    passes(whole, read) {
      const value = read();
      if (value === undefined || value === null) return !exact && !wanted;
      return canonical(whole) === wanted || (isList(value) && value.some((entry) => canonical(entry) === wanted));
    },
  };
}

export function regexTest(value: QueryPiece): Test {
  try {
    const regex = compileRegex(composed(value.text));
    const sieve = { mode: 'contains', text: regex.requiredText } as const;
    return { type: 'host', sieve, passes: (text) => regex.test(composed(text)) };
  } catch (cause) {
    if (!(cause instanceof RegexError)) throw cause;
    const isPlain = value.to - value.from === value.text.length && value.text === composed(value.text);
    const offset = isPlain ? Math.min(cause.position ?? 0, value.text.length - 1) : 0;
    throw new QueryError(reasonOf(cause), { from: value.from + offset, to: value.to });
  }
}

export function pluginTest(makeTest: QueryPrefix, value: QueryPiece): Test {
  try {
    const passes = makeTest(value.text);
    return { type: 'host', sieve: { mode: 'contains', text: '' }, passes: (text) => passes(text) };
  } catch (cause) {
    throw new QueryError(reasonOf(cause), value);
  }
}

/** A file, or all under a folder. A relative path starts at the music folder. Letter case counts, as it may on the disk. */
export function pathTests(field: string, text: string, directory: string): FieldTest[] {
  const root = normalizePath(directory);
  const isWhole = isAbsolute(text) || (text.startsWith('~') && root.startsWith('~'));
  const path = normalizePath(isWhole ? text : join(root, text));
  const inside = relativeTo(root, path);
  // The stored paths are relative, and shorter. They will do for any place below the music folder.
  if (inside && (inside !== path || !root)) return [{ field, stored: true, test: underTest(inside) }];
  return [{ field, test: path ? underTest(path.replace(/\/$/, '')) : { type: 'text', mode: 'contains', text: '' } }];
}

function underTest(path: string): Test {
  if (isAscii(path)) return { type: 'text', mode: 'under', text: path, exact: true };
  const folder = `${composed(path)}/`;
  const passes = (text: string): boolean => `${composed(text)}/`.startsWith(folder);
  return { type: 'host', sieve: { mode: 'under', text: path }, passes };
}

function normalizePath(path: string): string {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (name && name !== '.' && !(name === '..' && path.startsWith('/'))) names.push(name);
  }
  return (path.startsWith('/') ? '/' : '') + names.join('/');
}
