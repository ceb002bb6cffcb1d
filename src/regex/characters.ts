// Both matchers take their idea of a character set from here, as JavaScript source for the `u` flag.
import type { CharacterSet } from './tree.js';

const UNICODE = {
  d: '\\p{Nd}',
  s: '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000',
  w: '\\p{L}\\p{N}_',
};
const ASCII: typeof UNICODE = { d: '0-9', s: '\\t-\\r ', w: 'A-Za-z0-9_' };

/** Python takes these four for one letter when it ignores case: I, i, İ and ı. */
const LETTERS_I = [0x49, 0x69, 0x130, 0x131];

export const wordSet = (ascii: boolean): CharacterSet => ({
  type: 'set',
  negated: false,
  ranges: [],
  categories: ['w'],
  ignoreCase: false,
  ascii,
});

/** Whether the set's source needs the `i` flag. */
export const needsCaseFlag = (set: CharacterSet): boolean => set.ignoreCase && !set.ascii;

export function setSource(set: CharacterSet): string {
  const table = set.ascii ? ASCII : UNICODE;
  const point = (code: number): string => `\\u{${code.toString(16)}}`;
  let members = rangesOf(set)
    .map(([first, last]) => (first === last ? point(first) : `${point(first)}-${point(last)}`))
    .join('');
  const opposites: string[] = [];
  for (const category of set.categories) {
    const letter = category.toLowerCase() as keyof typeof table;
    if (letter === category) members += table[letter];
    else opposites.push(`[^${table[letter]}]`);
  }
  if (opposites.length === 0) return `[${set.negated ? '^' : ''}${members}]`;
  if (opposites.length === 1 && !members && !set.negated) return opposites[0]!;
  // In a look-ahead, as alternatives that overlap would be tried again and again.
  return `(?:(?${set.negated ? '!' : '='}${[`[${members}]`, ...opposites].join('|')})[^])`;
}

function rangesOf({ ranges, ignoreCase, ascii }: CharacterSet): [number, number][] {
  if (!ignoreCase) return ranges;
  const holds = (code: number): boolean => ranges.some(([first, last]) => code >= first && code <= last);
  const asciiPairs = Array.from({ length: ascii ? 26 : 0 }, (_, n) => [0x41 + n, 0x61 + n]);
  const added = (ascii ? asciiPairs : [LETTERS_I]).filter((alike) => alike.some(holds)).flat();
  return [...ranges, ...added.map((code): [number, number] => [code, code])];
}

export type CharacterTest = (code: number) => boolean;

export function characterTest(set: CharacterSet): CharacterTest {
  const { ranges, negated } = set;
  if (set.categories.length === 0 && !set.ignoreCase && ranges.length <= 1) {
    const [first, last] = ranges[0] ?? [1, 0];
    return (code) => (code >= first && code <= last) !== negated;
  }
  let native: RegExp | undefined;
  const known = new Map<number, boolean>();
  return (code) => {
    let verdict = known.get(code);
    if (verdict === undefined) {
      native ??= new RegExp(setSource(set), needsCaseFlag(set) ? 'iu' : 'u');
      verdict = native.test(String.fromCodePoint(code));
      if (known.size < 4096) known.set(code, verdict);
    }
    return verdict;
  };
}
