// The string operations that templates have in beets, which are Python's: they count code points.

export function isSpace(unit: i32): bool {
  if (unit <= 0x20) return (unit >= 0x09 && unit <= 0x0d) || unit >= 0x1c;
  if (unit < 0x2000) return unit == 0x85 || unit == 0xa0 || unit == 0x1680;
  return unit <= 0x200a || unit == 0x2028 || unit == 0x2029 || unit == 0x202f || unit == 0x205f || unit == 0x3000;
}

/** The whole number that the text spells, or NaN. Spaces may surround it, and single underscores group its digits. */
export function wholeNumber(text: string): f64 {
  let at = 0;
  let end = text.length;
  while (at < end && isSpace(text.charCodeAt(at))) at++;
  while (end > at && isSpace(text.charCodeAt(end - 1))) end--;
  const negative = at < end && text.charCodeAt(at) == 0x2d;
  if (negative || (at < end && text.charCodeAt(at) == 0x2b)) at++;
  let value: f64 = 0;
  let afterDigit = false;
  for (; at < end; at++) {
    const unit = text.charCodeAt(at);
    if (<u32>(unit - 0x30) < 10) value = min(value * 10 + <f64>(unit - 0x30), 1e9);
    else if (unit != 0x5f || !afterDigit) return NaN;
    afterDigit = unit != 0x5f;
  }
  return !afterDigit ? NaN : negative ? -value : value;
}

function width(text: string, at: i32): i32 {
  return text.codePointAt(at) > 0xffff ? 2 : 1;
}

/** Where a slice's bound falls among `length` things: a negative one counts from the end. */
export function sliceBound(bound: i32, length: i32): i32 {
  return bound < 0 ? max(0, length + bound) : min(bound, length);
}

/** The same for a text's code points, as an offset in units. */
export function sliceOffset(text: string, bound: i32): i32 {
  let points = 0;
  for (let at = 0; at < text.length; at += width(text, at)) points++;
  let offset = 0;
  for (let n = sliceBound(bound, points); n > 0; n--) offset += width(text, offset);
  return offset;
}

/** Whether the nearest character in that direction, marks and apostrophes aside, is a letter that has case. */
function isNextToLetter(text: string, at: i32, step: i32): bool {
  for (at += step; at >= 0 && at < text.length; at += step) {
    const unit = text.charCodeAt(at);
    const character = text.charAt(at);
    if ((unit >= 0x2b0 && unit <= 0x36f) || "'.:^`\u00b4\u00b7\u2018\u2019".includes(character)) continue;
    return character.toLowerCase() != character.toUpperCase();
  }
  return false;
}

/** The standard library finds a final sigma only in the first word. */
export function lowerCase(text: string): string {
  if (!text.includes('\u03a3')) return text.toLowerCase();
  const pieces = text.split('\u03a3');
  for (let n = 0, at = -1; n < pieces.length - 1; n++) {
    at += pieces[n].length + 1;
    pieces[n] += isNextToLetter(text, at, -1) && !isNextToLetter(text, at, 1) ? '\u03c2' : '\u03c3';
  }
  return pieces.join('').toLowerCase();
}

/** Title case is upper case, but for digraphs, ligatures and Georgian. */
function titleCase(letter: string): string {
  const point = letter.codePointAt(0);
  if (point >= 0x1c4 && point <= 0x1cc) return String.fromCharCode(0x1c5 + ((point - 0x1c4) / 3) * 3);
  if (point >= 0x1f1 && point <= 0x1f3) return '\u01f2';
  if (point >= 0x10d0 && point <= 0x10ff) return letter;
  const upper = letter.toUpperCase();
  const head = width(upper, 0);
  return upper.length == head ? upper : upper.substring(0, head) + upper.substring(head).toLowerCase();
}

export function capitalize(text: string): string {
  if (!text.length) return text;
  const first = text.substring(0, width(text, 0));
  // Lowered as a whole, since a final sigma depends on what stands before it.
  return titleCase(first) + lowerCase(text).substring(first.toLowerCase().length);
}

/** Each word capitalised, with one space between words and none around them. */
export function capitalizeWords(text: string): string {
  const words: string[] = [];
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (at < text.length && !isSpace(text.charCodeAt(at))) continue;
    if (at > start) words.push(capitalize(text.substring(start, at)));
    start = at + 1;
  }
  return words.join(' ');
}
