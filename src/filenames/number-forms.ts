import { TRACK_WORD } from './placeholders.js';
import type { Reason } from './types.js';

/** A name, cut at its track number. */
export interface Numbered {
  before: string;
  after: string;
  track: number;
  disc: number;
  reason: Reason;
  /** A bare hyphen follows the number, as in `01-ann-dawn`. */
  isHyphened: boolean;
  /** Only a space parts it from `before`, which may be any number of names. */
  isBare?: boolean;
}

export interface Candidate extends Numbered {
  digits: string;
  /** Padded or set apart, unlike `99 Lanterns` and `7-Up`. */
  isPlain: boolean;
  isDotted: boolean;
  side?: number;
}

const GAP = String.raw`(?<gap>\s*[-–.)\]:_、．）】][\s.)_–-]*|\s+|$)`;
const ON_DISC = new RegExp(
  String.raw`^[([]?(?:(?:cd|dis[ck]|d) ?(?<named>\d{1,2})[\s.)\]-]*(?:track ?|t)?|(?<disc>0?[1-9]|1\d)[-.](?=\d\d(?!\d)|0?[1-9]\d\d? ))(?<digits>\d{1,3})(?![-.]\d\d\b[-.]\d)${GAP}`,
  'i',
);
const LEADING = new RegExp(
  String.raw`^(?<word>${TRACK_WORD}[\s.#-]*|[([#（【])?(?<digits>\d{1,4})(?: of \d+)?(?:${GAP}|(?<=^\d\d)(?=\p{L}))`,
  'iu',
);
/** `1-2 Noon`, which counts only among others like it. */
const SHORT_ON_DISC = /^(?<disc>[1-9])[-.](?<digits>[1-9])(?<gap>\.? (?:- )?)/;
const SIDE = new RegExp(String.raw`^[([]?(?<side>[A-H])-?(?<digits>\d{1,2})${GAP}`, 'i');
const BETWEEN = /(?: - |-(?=\d\d-|0\d[ .])| (?=[([]\d\d[)\]] ))(?=[([#]?\d|[A-H]\d\d? - |(?:cd|dis[ck]|track) ?\d)/gi;
/** A taped concert: `al1999-05-08d1t01`. */
const TAPED = /^[a-z]*\d{2,4}-\d\d-\d\d\S*?(d\d\d?t\d\d.*)$/i;

/** Full-width, Arabic, Persian and Thai. */
const OTHER_DIGITS = /^[０-９٠-٩۰-۹๐-๙]+/;
const asciiDigits = (text: string): string =>
  text.replace(OTHER_DIGITS, (digits) => [...digits].map((digit) => digit.charCodeAt(0) % 16).join(''));

function atStart(text: string, before = ''): Candidate | undefined {
  const found = ON_DISC.exec(text) ?? SHORT_ON_DISC.exec(text) ?? LEADING.exec(text) ?? SIDE.exec(text);
  if (!found) return undefined;
  const { named, disc = named, word, digits = '', gap = '', side } = found.groups!;
  const after = text.slice(found[0].length);
  const isPadded = digits.startsWith('0');
  // Years, `3.14`, `1-2-3` and dates are no track numbers.
  if ((digits.length === 4 && !/^0[1-9]/.test(digits)) || (!isPadded && !disc && /^\S$/.test(gap) && /^\d/.test(after)))
    return undefined;
  if (/^[-.]$/.test(gap) && /^\d\d[-.]\d\d/.test(after)) return undefined;
  // `10cc`, `21st`.
  if (!gap && !isPadded && /^\p{Ll}/u.test(after)) return undefined;
  const isApart = !(disc && digits.length < 2) && /\S/.test(gap) && /[\s、．]/.test(gap);
  return {
    before,
    after,
    digits,
    track: Number(digits),
    disc: Number(disc ?? 0),
    side: side ? side.toLowerCase().charCodeAt(0) - 96 : undefined,
    isPlain:
      !side &&
      Boolean(
        (disc && (named || digits.length > 1)) ||
        (word && (word !== '#' || isApart)) ||
        (digits.length < 3 ? isPadded || isApart : isPadded && (isApart || !after)),
      ),
    isDotted: gap === '.',
    isHyphened: gap === '-',
    reason: 'numbered',
  };
}

/** `Ann - 03 - Dawn` and `Ann - Day - 03 Dawn`. */
function inside(text: string): Candidate | undefined {
  let weak: Candidate | undefined;
  for (const { index, 0: gap } of text.matchAll(BETWEEN)) {
    if (gap === '-' && /\d$/.test(text.slice(0, index))) continue;
    const found = atStart(text.slice(index + gap.length), text.slice(0, index));
    if (!found || (!found.after && !/^\D/.test(text.slice(index + gap.length)) && !found.digits.startsWith('0')))
      continue;
    if (found.isHyphened && found.digits.length === 2) found.isPlain ||= gap === '-';
    if (found.isPlain) return found;
    weak = found;
  }
  return weak;
}

/** What may be the track number in one name, taken alone. */
export function candidateIn(text: string): Candidate | undefined {
  if (!/\d/.test(text) && !OTHER_DIGITS.test(text)) return undefined;
  const taped = TAPED.exec(text);
  if (taped) return atStart(taped[1]!);
  const leading = atStart(asciiDigits(text));
  if (leading?.isPlain) return leading;
  const later = inside(text);
  return later?.isPlain ? later : (leading ?? later);
}
