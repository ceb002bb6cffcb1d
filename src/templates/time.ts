// C's strftime and Python's strptime, in English. A `Clock` is a Date whose UTC parts are the time on the wall.
import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

type Clock = Date;

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAY = 86_400_000;

const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

const dayOfYear = (clock: Clock): number => Math.floor((+clock - Date.UTC(clock.getUTCFullYear(), 0)) / DAY);
const daysSinceMonday = (clock: Clock): number => (clock.getUTCDay() + 6) % 7;
/** An ISO week belongs to the year of its Thursday. */
const thursday = (clock: Clock): Clock => new Date(+clock + (3 - daysSinceMonday(clock)) * DAY);
const localDate = (clock: Clock): Date => new Date(clock.toISOString().slice(0, -1));

/** Each with its width and its padding. */
const NUMBERS: Readonly<Record<string, readonly [read: (clock: Clock) => number, width: number, padding?: string]>> = {
  C: [(clock) => Math.floor(clock.getUTCFullYear() / 100), 2],
  d: [(clock) => clock.getUTCDate(), 2],
  e: [(clock) => clock.getUTCDate(), 2, ' '],
  g: [(clock) => thursday(clock).getUTCFullYear() % 100, 2],
  G: [(clock) => thursday(clock).getUTCFullYear(), 1],
  H: [(clock) => clock.getUTCHours(), 2],
  I: [(clock) => clock.getUTCHours() % 12 || 12, 2],
  j: [(clock) => dayOfYear(clock) + 1, 3],
  k: [(clock) => clock.getUTCHours(), 2, ' '],
  l: [(clock) => clock.getUTCHours() % 12 || 12, 2, ' '],
  m: [(clock) => clock.getUTCMonth() + 1, 2],
  M: [(clock) => clock.getUTCMinutes(), 2],
  s: [(clock) => +localDate(clock) / 1000, 1],
  S: [(clock) => clock.getUTCSeconds(), 2],
  u: [(clock) => daysSinceMonday(clock) + 1, 1],
  U: [(clock) => Math.floor((dayOfYear(clock) + 7 - clock.getUTCDay()) / 7), 2],
  V: [(clock) => Math.floor(dayOfYear(thursday(clock)) / 7) + 1, 2],
  w: [(clock) => clock.getUTCDay(), 1],
  W: [(clock) => Math.floor((dayOfYear(clock) + 7 - daysSinceMonday(clock)) / 7), 2],
  y: [(clock) => clock.getUTCFullYear() % 100, 2],
  Y: [(clock) => clock.getUTCFullYear(), 1],
};

const WORDS: Readonly<Record<string, (clock: Clock) => string>> = {
  a: (clock) => DAYS[clock.getUTCDay()]!.slice(0, 3),
  A: (clock) => DAYS[clock.getUTCDay()]!,
  b: (clock) => MONTHS[clock.getUTCMonth()]!.slice(0, 3),
  B: (clock) => MONTHS[clock.getUTCMonth()]!,
  n: () => '\n',
  p: (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
  t: () => '\t',
  z: (clock) => /GMT([+-]\d{4})/.exec(localDate(clock).toString())?.[1] ?? '',
  Z: (clock) => localDate(clock).toLocaleString('en', { timeZoneName: 'short' }).split(' ').at(-1)!,
  '%': () => '%',
};

const PADDINGS: Readonly<Record<string, string>> = { '-': '', _: ' ', '0': '0' };

function strftime(clock: Clock, format: string): string {
  return format.replace(/%([-_0^]?)(.)/g, (typed, flag: string, letter: string) => {
    if (NUMBERS[letter]) {
      const [read, width, padding = '0'] = NUMBERS[letter];
      return String(read(clock)).padStart(width, PADDINGS[flag] ?? padding);
    }
    const text = SHORTHANDS[letter] ? strftime(clock, SHORTHANDS[letter]) : (WORDS[letter]?.(clock) ?? typed);
    return flag === '^' ? text.toUpperCase() : text;
  });
}

/** Seconds since 1970 as local time. A number past the calendar's end is shown as it is. */
export function formatTime(seconds: number, format: string): string {
  const moment = new Date(Math.floor(seconds) * 1000);
  const clock = new Date(+moment - moment.getTimezoneOffset() * 60_000);
  return Number.isNaN(+clock) ? String(seconds) : strftime(clock, format);
}

const anyOf = (names: string[]): string => names.map((name) => `${name}|${name.slice(0, 3)}`).join('|');
const TWELVE = '1[0-2]|0?[1-9]';
const DAY_OF_MONTH = '3[01]|[12]\\d|[0 ]?[1-9]';

// prettier-ignore
const READABLE: Readonly<Record<string, string>> = {
  a: anyOf(DAYS), A: anyOf(DAYS), b: anyOf(MONTHS), B: anyOf(MONTHS), d: DAY_OF_MONTH, e: DAY_OF_MONTH, f: '\\d{1,6}',
  H: '2[0-3]|[01]?\\d', I: TWELVE, j: '\\d{1,3}', m: TWELVE, M: '[0-5]?\\d', p: 'am|pm', S: '[0-5]?\\d', u: '[1-7]',
  w: '[0-6]', y: '\\d\\d', Y: '\\d{4}', z: 'Z|[+-]\\d\\d:?\\d\\d', Z: '[a-z]+[+\\-\\d:]*', '%': '%',
};

interface Reader {
  format: string;
  pattern: RegExp;
  letters: string[];
}

let lastReader: Reader | undefined;

function readerOf(format: string): Reader {
  if (lastReader?.format === format) return lastReader;
  const letters: string[] = [];
  const source = format
    .replace(/%(.)/g, (typed, letter: string) => SHORTHANDS[letter] ?? typed)
    .replace(/%[-_0^]?(.)|\s+|[^\w]/g, (typed, letter?: string) => {
      if (!letter) return typed.trim() ? `\\${typed}` : '\\s+';
      // A repeated directive would let the pattern backtrack without end.
      if (!READABLE[letter] || (letter !== '%' && letters.includes(letter))) {
        throw new ChardError(
          msg('bad-date-format', 'a date cannot be read by {typed} in "{format}"', { typed, format }),
        );
      }
      letters.push(letter);
      return `(${READABLE[letter]})`;
    });
  return (lastReader = { format, letters, pattern: new RegExp(`^${source}$`, 'i') });
}

function strptime(text: string, format: string): Clock {
  const { pattern, letters } = readerOf(format);
  const found = pattern.exec(text);
  const refuse = (): never => {
    throw new ChardError(msg('bad-date', '"{text}" is not a date of the form {format}', { text, format }));
  };
  if (!found) return refuse();
  const word = (letter: string): string | undefined => found[letters.indexOf(letter) + 1 || -1];
  const number = (letter: string): number | undefined => (word(letter) ? Number(word(letter)) : undefined);
  const monthName = (word('b') ?? word('B'))?.toLowerCase();
  const month = monthName
    ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(monthName))
    : (number('m') ?? 1) - 1;
  const shortYear = number('y');
  const year = number('Y') ?? (shortYear === undefined ? 1900 : shortYear + (shortYear < 69 ? 2000 : 1900));
  const hour = number('H') ?? ((number('I') ?? 0) % 12) + (word('p')?.toLowerCase() === 'pm' ? 12 : 0);
  const clock = new Date(0);
  clock.setUTCFullYear(year, word('j') ? 0 : month, number('j') ?? number('d') ?? number('e') ?? 1);
  if (!word('j') && clock.getUTCMonth() !== month) refuse();
  clock.setUTCHours(hour, number('M') ?? 0, number('S') ?? 0);
  return clock;
}

/** Reads a date in one format and writes it in another. */
export function reformatTime(text: string, from: string, to: string): string {
  return strftime(strptime(text, from), to);
}
