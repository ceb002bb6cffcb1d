import { parseQueryWords, type QueryPart } from '../../syntax/query.js';
import { scanWords } from '../../syntax/shell-words.js';

interface Word {
  /** As typed, quotes and all. */
  text: string;
  parts: QueryPart[];
}

const wordsOf = (query: string): Word[] =>
  scanWords(query).map((word) => ({ text: query.slice(word.from, word.to), parts: parseQueryWords([word]) }));

const narrows = (part: QueryPart | undefined, field: string): boolean =>
  part?.type === 'term' && !part.negation && part.field?.text.toLowerCase() === field;

export const hasTerm = (query: string, field: string): boolean =>
  wordsOf(query).some(({ parts }) => narrows(parts[0], field));

/** The query with `term` in place of what it said of the field, on each side of every "or". */
export function withTerm(query: string, field: string, term = ''): string {
  const branches: string[][] = [[]];
  for (const { text, parts } of wordsOf(query)) {
    const endsBranch = parts.at(-1)?.type === 'or';
    if (!narrows(parts[0], field)) branches.at(-1)?.push(endsBranch ? text.replace(/,(["']?)$/, '$1') : text);
    if (endsBranch) branches.push([]);
  }
  const written = branches.map((words) => [...words, term].filter(Boolean).join(' '));
  // A branch with nothing left in it matches everything.
  return written.includes('') ? '' : [...new Set(written)].join(' , ');
}

export const withoutSorts = (query: string): string =>
  wordsOf(query)
    .filter(({ parts }) => parts[0]?.type !== 'sort')
    .map(({ text }) => text)
    .join(' ');
