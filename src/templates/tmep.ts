// The text functions of tmep (github.com/Josef-Friedrich/tmep), a package that grew out of beets' templates.
import { msg, plainPhrase } from '../i18n/message.js';
import type { TemplateFunction } from '../library/extensions.js';
import { ChardError } from '../util/errors.js';
import { compileRegex } from '../regex/regex.js';
import { asciify } from './asciify.js';
import { described } from './functions.js';
import type { FunctionInfo } from '../library/contracts/templates.js';

export interface TextFunction extends FunctionInfo {
  call(...args: string[]): string;
}

const define = (usage: string, summary: string, call: TextFunction['call']): TextFunction => ({
  ...described(usage, summary),
  call,
});

const UMLAUTS: Readonly<Record<string, string>> = { ä: 'ae', ö: 'oe', ü: 'ue', Ä: 'Ae', Ö: 'Oe', Ü: 'Ue' };
const MAX_LENGTH = 65_536;

export const asciifyGerman = (text: string): string =>
  asciify(text.replace(/[äöüÄÖÜ]/g, (umlaut) => UMLAUTS[umlaut]!)).replaceAll('[?]', '');

/** Python's `str.title`: a word is a run of letters that have case, so `it's` becomes `It'S`. */
export const titleCaseLetters = (text: string): string =>
  text.replace(/(\p{Cased})\p{Cased}*/gu, (word, first: string) => {
    const [head = '', ...tail] = first.toUpperCase();
    return head + tail.join('').toLowerCase() + word.toLowerCase().slice(first.toLowerCase().length);
  });

function count(name: string, text: string): number {
  const number = /^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : NaN;
  if (number <= MAX_LENGTH) return number;
  throw new ChardError(
    msg('bad-number', '%{name} needs a whole number up to {most}, not "{text}"', { name, most: MAX_LENGTH, text }),
  );
}

/** One character after the other, so a later one also replaces what an earlier one left. */
function replaceCharacters(text: string, replacement: string, characters: string): string {
  let result = text;
  for (const character of characters) {
    const pieces = result.split(character);
    if (pieces.length * replacement.length > MAX_LENGTH)
      throw new ChardError(msg('too-much-text', 'the text grows too long'));
    result = pieces.join(replacement);
  }
  return result;
}

function zeroFill(text: string, width: number): string {
  const sign = /^[+-]/.test(text) ? text[0]! : '';
  return sign + '0'.repeat(Math.max(0, width - [...text].length)) + text.slice(sign.length);
}

/** Where Python's `textwrap` may break a line: around spaces and dashes, and after a hyphen inside a word. */
const BREAKS = new RegExp(
  ['(?<= )(?! )|(?<! )(?= )', '(?<=LL-|L-L-)(?=L-?L)', '(?<=[W!"\'&.,?])(?=--+[W])|(?<=[W!"\'&.,?]--+)(?=[W])']
    .join('|')
    .replace(/[LW]/g, (name) => (name === 'L' ? '[\\p{L}\\p{Nl}\\p{No}_]' : '\\p{L}\\p{N}_')),
  'u',
);

/** The first line of `textwrap.wrap`. */
function firstLine(text: string, width: number): string {
  const spaced = text
    .replace(/([^\t\n\r]*)\t/g, (_, before: string) => before + ' '.repeat(8 - ([...before].length % 8)))
    .replace(/[\n\v\f\r]/g, ' ');
  const line: string[] = [];
  for (const chunk of spaced.split(BREAKS).map((piece) => [...piece])) {
    const room = width - line.length;
    if (chunk.length <= room) {
      line.push(...chunk);
      continue;
    }
    // Only a word that no line could hold is cut: after its last hyphen that fits, or else where the line ends.
    if (chunk.length > width && room > 0) {
      const hyphen = chunk.lastIndexOf('-', room - 1);
      const cutsAtHyphen = hyphen > 0 && chunk.slice(0, hyphen).some((character) => character !== '-');
      line.push(...chunk.slice(0, cutsAtHyphen ? hyphen + 1 : room));
    }
    break;
  }
  const result = line.join('');
  return result.trim() || !text.trim() ? result : firstLine(spaced.trimStart(), width);
}

function shorten(text: string, width: number): string {
  if ([...text].length <= width) return text;
  if (width < 1) throw new ChardError(msg('bad-number', '%shorten needs a length of at least 1'));
  return (/^.*[\p{L}\p{N}_]/su.exec(firstLine(text, width))?.[0] ?? '').trim();
}

/** Those that beets lacks, and that need nothing but their arguments. */
export const TMEP_TEXT_FUNCTIONS: readonly TextFunction[] = [
  define('%alpha{text}', plainPhrase('ASCII letters only, with a space in place of the rest.'), (text) =>
    asciifyGerman(text).replace(/[^a-z]+/gi, ' '),
  ),
  define('%alphanum{text}', plainPhrase('ASCII letters and digits only, with a space in place of the rest.'), (text) =>
    asciifyGerman(text).replace(/[^a-z\d]+/gi, ' '),
  ),
  define('%delchars{text,characters}', plainPhrase('The text without these characters.'), (text, characters) =>
    replaceCharacters(text, '', characters),
  ),
  define(
    '%deldupchars{text[,characters]}',
    plainPhrase('One in place of each run of - _ . or these.'),
    (text, set = '-_\\.') => compileRegex(`([${set}])\\1*`).sub('\\1', text),
  ),
  define('%initial{text}', plainPhrase('The first letter in lower case; 0 for a digit, and _ for neither.'), (text) =>
    (/[a-z\d]/i.exec(asciify(text))?.[0] ?? '_').toLowerCase().replace(/\d/, '0'),
  ),
  define(
    '%nowhitespace{text[,replacement]}',
    plainPhrase('A dash, or this, in place of spaces.'),
    (text, replacement = '-') => compileRegex('\\s+').sub(replacement, text),
  ),
  define('%num{number[,width]}', plainPhrase('The number with leading zeros.'), (number, width = '2') =>
    zeroFill(number, count('num', width)),
  ),
  define(
    '%replchars{text,replacement,characters}',
    plainPhrase('Replaces each of these characters.'),
    replaceCharacters,
  ),
  define('%sanitize{text}', plainPhrase('The text without characters that file systems refuse.'), (text) =>
    text.replace(/[:*?"<>|\\/~&{}]/g, ''),
  ),
  define(
    '%shorten{text[,length]}',
    plainPhrase('Cuts at the end of a word, by default within 32 characters.'),
    (text, most = '32') => shorten(text, count('shorten', most)),
  ),
];

/** Each with whether it takes its first branch for a field that is missing or blank. */
export const TMEP_EMPTINESS_TESTS: readonly (FunctionInfo & { whenEmpty: boolean })[] = [
  {
    ...described('%ifdefempty{field[,then,else]}', plainPhrase('Chooses by whether a field is missing or blank.')),
    whenEmpty: true,
  },
  {
    ...described('%ifdefnotempty{field[,then,else]}', plainPhrase('Chooses by whether a field has text.')),
    whenEmpty: false,
  },
];

/** Both kinds, as a plugin adds them to a library. */
export const TMEP_ADDITIONS: ReadonlyMap<string, TemplateFunction> = new Map([
  ...TMEP_TEXT_FUNCTIONS.map(({ name, call, ...info }): [string, TemplateFunction] => [
    name,
    { ...info, pure: true, call: (args) => call(...args) },
  ]),
  ...TMEP_EMPTINESS_TESTS.map(({ name, whenEmpty, ...info }): [string, TemplateFunction] => [
    name,
    { ...info, call: (args, model) => args[!String(model?.get(args[0]!) || '').trim() === whenEmpty ? 1 : 2] ?? '' },
  ]),
]);
