import { msg, type Message } from '../i18n/message.js';
import type { QueryPiece } from '../syntax/query.js';
import { excerpt } from '../regex/scanner.js';
import { QueryError } from './query-error.js';

/** Both ends count as inside. */
export interface Range {
  low: number;
  high: number;
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SECONDS_PER_DAY = 86_400;
const DAYS_PER_UNIT: Readonly<Record<string, number>> = { d: 1, w: 7, m: 30, y: 365 };

export const readNumber = (text: string): number | undefined => (NUMBER.test(text) ? Number(text) : undefined);

/** `a..b` with either end left out, or one value. `read` gives the stretch that a value stands for. */
function parseRange(
  value: QueryPiece,
  refusal: (text: string) => Message,
  read: (text: string) => Range | undefined,
): Range {
  const side = (start: number, end: number): Range => {
    const text = value.text.slice(start, end).trim();
    const range = text ? read(text) : { low: -Infinity, high: Infinity };
    if (range) return range;
    const isPlain = value.to - value.from === value.text.length;
    const place = isPlain ? { from: value.from + start, to: value.from + end } : value;
    throw new QueryError(refusal(excerpt(text)), place);
  };
  const dots = value.text.indexOf('..');
  if (dots < 0) return side(0, value.text.length);
  return { low: side(0, dots).low, high: side(dots + 2, value.text.length).high };
}

const point = (number: number | undefined): Range | undefined =>
  number === undefined ? undefined : { low: number, high: number };

export function numberRange(value: QueryPiece): Range {
  return parseRange(
    value,
    (text) => msg('bad-number', '{text} is not a number.', { text }),
    (text) => point(readNumber(text)),
  );
}

export function durationRange(value: QueryPiece): Range {
  const refusal = (text: string): Message =>
    msg('bad-length', '{text} is not a length such as 3:45, or a number of seconds.', { text });
  return parseRange(value, refusal, (text) => {
    const clock = /^(\d+):([0-5]\d)$/.exec(text);
    return point(clock ? Number(clock[1]) * 60 + Number(clock[2]) : readNumber(text));
  });
}

export function dateRange(value: QueryPiece): Range {
  const refusal = (text: string): Message =>
    msg('bad-date', '{text} is not a date such as 2024, 2024-05, 2024-05-31, 2024-05-31T18:30 or -2w.', { text });
  const { low, high } = parseRange(value, refusal, (text) => relativePeriod(text) ?? calendarPeriod(text));
  if (low >= high) throw new QueryError(msg('backward-range', 'This range of dates ends before it starts.'), value);
  // A period's own end belongs to the next one.
  return { low, high: high - Math.max(1e-9, Math.abs(high) * Number.EPSILON) || high };
}

/** Counted on the local clock, so that a day ago is the same time yesterday across a change of daylight saving. */
function relativePeriod(text: string): Range | undefined {
  const [, count, unit = ''] = /^([+-]?\d+)([dwmy])$/.exec(text) ?? [];
  if (count === undefined) return undefined;
  const days = Number(count) * DAYS_PER_UNIT[unit]!;
  const date = new Date();
  const low = Math.floor(date.setDate(date.getDate() + days) / 1000) || days * SECONDS_PER_DAY;
  return { low, high: low + 1 };
}

const CALENDAR = /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ](\d\d?)(?::(\d\d?)(?::(\d\d?))?)?)?)?)?$/i;

/** The whole of the year, month, day, hour, minute or second named, in local time. */
function calendarPeriod(text: string): Range | undefined {
  const parts = CALENDAR.exec(text)?.slice(1).filter(Boolean).map(Number);
  if (!parts) return undefined;
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const daysInMonth = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
  if (year < 1 || month < 1 || month > 12 || day < 1 || day > daysInMonth) return undefined;
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  return { low: localTime(parts), high: localTime(parts.with(-1, parts.at(-1)! + 1)) };
}

function localTime([year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0]: readonly number[]): number {
  const date = new Date(2000, 0, 1, 12);
  date.setFullYear(year, month - 1, day); // The constructor would read year 99 as 1999.
  return date.setHours(hour, minute, second) / 1000;
}
