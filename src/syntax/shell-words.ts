import { msg, type Message } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

export interface ShellWord {
  /** With its quotes and escapes resolved. */
  text: string;
  from: number;
  to: number;
  /** Where each UTF-16 unit of `text` stands in the line. */
  places: number[];
  /** Where a quote that is never closed stands, or a backslash that ends the line. */
  unfinishedAt?: number;
}

const isBlank = (character: string): boolean => ' \t\r\n'.includes(character);

/** Splits as a POSIX shell does, and expands nothing. Takes any text, so that a line can be read while it is typed. */
export function scanWords(line: string): ShellWord[] {
  const words: ShellWord[] = [];
  for (let at = 0; at < line.length; at++) {
    if (isBlank(line[at]!)) continue;
    const word: ShellWord = { text: '', from: at, to: at, places: [] };
    let quote: string | undefined;
    for (; at < line.length && (quote || !isBlank(line[at]!)); at++) {
      const character = line[at]!;
      if (quote ? character === quote : character === '"' || character === "'") {
        quote = quote ? undefined : character;
        word.unfinishedAt = quote ? at : undefined;
        continue;
      }
      if (character === '\\' && (!quote || (quote === '"' && /["\\]/.test(line[at + 1] ?? '')))) {
        if (at + 1 === line.length) word.unfinishedAt = at;
        else at++;
      }
      word.text += line[at]!;
      word.places.push(at);
    }
    word.to = at;
    words.push(word);
  }
  return words;
}

/** Why a word is unfinished, and the cure. */
export function unfinishedMessage(line: string, at: number): Message {
  const character = line[at]!;
  if (character === '\\')
    return msg('unfinished-escape', 'A backslash must be followed by the character that it escapes.');
  return msg(
    'unclosed-quote',
    'This {character} is never closed. Close it, or write \\{character} for the character itself.',
    { character },
  );
}

/** Throws a ChardError for a quote that is never closed. */
export function splitWords(line: string): string[] {
  const words = scanWords(line);
  const at = words.at(-1)?.unfinishedAt;
  if (at !== undefined) throw new ChardError(unfinishedMessage(line, at));
  return words.map(({ text }) => text);
}

/** Text that `splitWords` reads back as this one word. */
export function quoteWord(word: string): string {
  if (/^[^\s"'\\]+$/.test(word)) return word;
  if (word.includes('\\') && !word.includes("'")) return `'${word}'`;
  return `"${word.replace(/["\\]/g, '\\$&')}"`;
}
