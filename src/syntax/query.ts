// The shape of a query, which needs no library: the page highlights by it, and src/query gives it meaning.
import { quoteWord, scanWords, type ShellWord } from './shell-words.js';

export interface QueryPiece {
  text: string;
  from: number;
  to: number;
}

export interface TermSyntax {
  type: 'term';
  /** The whole word. */
  word: QueryPiece;
  negation?: QueryPiece;
  /** Its place takes in the colon, and its text does not. */
  field?: QueryPiece;
  /** `:`, `=`, `=~` or a plugin's. */
  prefix?: QueryPiece;
  value: QueryPiece;
}

export type QueryPart = TermSyntax | { type: 'or' | 'sort'; word: QueryPiece };

const OWN_PREFIXES = [':', '=~', '='];

/** `prefixes` are those of plugins. */
export function parseQueryWords(words: readonly ShellWord[], prefixes: Iterable<string> = []): QueryPart[] {
  const longestFirst = [...OWN_PREFIXES, ...prefixes].filter(Boolean).sort((a, b) => b.length - a.length);
  const parts: QueryPart[] = [];
  for (const word of words) {
    const { text } = word;
    if (text.endsWith(',')) {
      if (text.length > 1) parts.push(parseTerm(word, text.length - 1, longestFirst));
      parts.push({ type: 'or', word: piece(word, text.length - 1, text.length) });
    } else if (text.length > 1 && /[+-]$/.test(text) && !text.includes(':')) {
      parts.push({ type: 'sort', word: piece(word, 0, text.length) });
    } else {
      parts.push(parseTerm(word, text.length, longestFirst));
    }
  }
  return parts;
}

function piece({ text, places, to }: ShellWord, start: number, end: number): QueryPiece {
  const from = places[start] ?? to;
  return { text: text.slice(start, end), from, to: end > start ? places[end - 1]! + 1 : from };
}

function parseTerm(word: ShellWord, length: number, prefixes: readonly string[]): TermSyntax {
  const end = word.text.slice(0, length).trimEnd().length;
  let at = Math.min(end, word.text.length - word.text.trimStart().length);
  const take = (size: number): QueryPiece => piece(word, at, (at += size));
  const rest = (): string => word.text.slice(at, end);

  const whole = piece(word, at, end);
  const negation = /^[-^]/.test(rest()) ? take(1) : undefined;
  const name = /^(\S+?)(?<!\\):/.exec(rest())?.[1];
  const field = name === undefined ? undefined : { ...take(name.length + 1), text: name };
  const opening = prefixes.find((prefix) => rest().replaceAll('\\:', ':').startsWith(prefix));
  // As in beets, an escaped colon at the start still opens a regular expression.
  const prefix = opening ? { ...take(opening.length + Number(rest().startsWith('\\:'))), text: opening } : undefined;
  const value = piece(word, at, end);
  return {
    type: 'term',
    word: whole,
    negation,
    field,
    prefix,
    value: { ...value, text: value.text.replaceAll('\\:', ':') },
  };
}

export interface QueryToken {
  type: 'negation' | 'field' | 'prefix' | 'value' | 'regex' | 'keyword' | 'or' | 'sort';
  from: number;
  to: number;
}

/** For highlighting: in order, and never overlapping. Takes any text. */
export function tokenizeQuery(text: string, prefixes: Iterable<string> = []): QueryToken[] {
  const tokens: QueryToken[] = [];
  const add = (type: QueryToken['type'], place: QueryPiece | undefined): void => {
    if (place && place.to > place.from) tokens.push({ type, from: place.from, to: place.to });
  };
  for (const part of parseQueryWords(scanWords(text), prefixes)) {
    if (part.type !== 'term') {
      add(part.type, part.word);
      continue;
    }
    add('negation', part.negation);
    add('field', part.field);
    add('prefix', part.prefix);
    add(part.prefix?.text === ':' ? 'regex' : part.field ? 'value' : 'keyword', part.value);
  }
  return tokens;
}

/** A term, quoted for a query, that matches just this value of the field, or this entry of a list. */
export function queryTerm(field: string, value: string | number | boolean): string {
  if (typeof value !== 'string') return quoteWord(`${field}:${String(value)}`);
  // `=` cannot say these: the parser trims a word, and reads a last comma, a first tilde and `\:` as its own.
  if (!/^$|^~|[\s,]$|\\:/.test(value)) return quoteWord(`${field}:=`) + quoteWord(value);
  const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll(':', '[:]');
  return quoteWord(`${field}::^${literal}\\Z`);
}
