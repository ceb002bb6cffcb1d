// Chromaprint's text form: a header, then for each item the gaps between the bits in which it differs from the one
// before. Gaps take 3 bits, and what a long one has over 7 takes 5 more in a second array.
import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';

const ALGORITHM = 1;
const HEADER = 4;
const LONG_GAP = 7;
/** The most that the header can count is 23 days. Nothing makes a fingerprint of over a few hours. */
const MAX_CHARACTERS = 1 << 20;

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const DIGITS = new Int8Array(256).fill(-1);
for (const [value, letter] of [...ALPHABET].entries()) DIGITS[letter.charCodeAt(0)] = value;
// Some taggers use the standard alphabet.
DIGITS['+'.charCodeAt(0)] = 62;
DIGITS['/'.charCodeAt(0)] = 63;

function refuse(fault: 'letters' | 'algorithm' | 'short' | 'long' | 'damaged'): never {
  throw new ChardError(
    msg(
      'bad-fingerprint',
      'This is no Chromaprint fingerprint: {fault, select, letters {it has characters that none has} algorithm {it does not start as those of the default algorithm do} short {it is cut short} long {it is over a million characters long} other {it is damaged}}.',
      { fault },
    ),
  );
}

function pack(values: readonly number[], width: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((values.length * width) / 8));
  values.forEach((value, n) => {
    const at = n * width;
    const shifted = value << (at & 7);
    bytes[at >> 3]! |= shifted;
    if (shifted > 255) bytes[(at >> 3) + 1]! |= shifted >> 8;
  });
  return bytes;
}

export function encodeFingerprint(items: ArrayLike<number>): string {
  const gaps: number[] = [];
  const excesses: number[] = [];
  for (let n = 0; n < items.length; n++) {
    let last = 0;
    for (let changed = items[n]! ^ (items[n - 1] ?? 0); changed; changed &= changed - 1) {
      const position = 32 - Math.clz32(changed & -changed);
      gaps.push(Math.min(position - last, LONG_GAP));
      if (position - last >= LONG_GAP) excesses.push(position - last - LONG_GAP);
      last = position;
    }
    gaps.push(0);
  }
  const header = Uint8Array.of(ALGORITHM, items.length >> 16, items.length >> 8, items.length);
  const binary = [header, pack(gaps, 3), pack(excesses, 5)]
    .flatMap((bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)))
    .join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Old versions of beets stored Python's spelling of bytes, `b'AQAD…'`, and `fpcalc` prints a label. */
export const bareFingerprint = (text: string): string =>
  text
    .trim()
    .replace(/^FINGERPRINT=/i, '')
    .replace(/^b'(.*)'$/s, '$1')
    .replace(/\s|={1,2}$/g, '');

/** Reused, as a library's worth of fingerprints is read in one go. It has room to read past the end. */
let scratch = new Uint8Array(4096);

/** Fills `scratch`, and gives the number of bytes, or -1 for text that is not plain base64. */
function readBase64(letters: Uint8Array): number {
  if (scratch.length < letters.length + 8) scratch = new Uint8Array(letters.length + 8);
  const bytes = scratch;
  let faults = 0;
  let size = 0;
  let at = 0;
  for (; at + 4 <= letters.length; at += 4) {
    const group =
      (DIGITS[letters[at]!]! << 18) |
      (DIGITS[letters[at + 1]!]! << 12) |
      (DIGITS[letters[at + 2]!]! << 6) |
      DIGITS[letters[at + 3]!]!;
    faults |= group;
    bytes[size++] = group >> 16;
    bytes[size++] = group >> 8;
    bytes[size++] = group;
  }
  let rest = 0;
  for (let shift = 18; at < letters.length; at++, shift -= 6) rest |= DIGITS[letters[at]!]! << shift;
  bytes[size] = rest >> 16;
  bytes[size + 1] = rest >> 8;
  return (faults | rest) < 0 ? -1 : (letters.length * 3) >> 2;
}

/** The byte at which the gaps of `count` items end, or -1 if there are fewer. */
function endOfGaps(bytes: Uint8Array, size: number, count: number): number {
  let left = count;
  for (let at = HEADER; at < size; at += 3) {
    // Eight gaps at a time: a bit is set for each that is 0, and so ends an item.
    const group = bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16);
    for (let ends = ~(group | (group >> 1) | (group >> 2)) & 0x249249; ends; ends &= ends - 1) {
      if (--left === 0) return at + ((31 - Math.clz32(ends & -ends) + 10) >> 3);
    }
  }
  return -1;
}

/** The 32-bit items of a fingerprint, given as text or as that text's bytes. Throws `bad-fingerprint`. */
export function decodeFingerprint(text: string | Uint8Array): Int32Array {
  if (text.length > MAX_CHARACTERS) refuse('long');
  let size = typeof text === 'string' ? -1 : readBase64(text);
  if (size < 0 || scratch[0] !== ALGORITHM) {
    const bare = bareFingerprint(typeof text === 'string' ? text : new TextDecoder().decode(text));
    size = readBase64(new TextEncoder().encode(bare));
  }
  const bytes = scratch;
  if (size < 0) refuse('letters');
  if (size < HEADER) refuse('short');
  if (bytes[0] !== ALGORITHM) refuse('algorithm');
  const count = (bytes[1]! << 16) | (bytes[2]! << 8) | bytes[3]!;
  const end = count === 0 ? HEADER : endOfGaps(bytes, size, count);
  if (end < 0 || end > size) refuse('short');

  const items = new Int32Array(count);
  let excessAt = end * 8;
  let item = 0;
  let position = 0;
  let overflow = 0;
  for (let n = 0, at = HEADER; n < count; at += 3) {
    let group = bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16);
    for (let left = 8; left > 0 && n < count; left--, group >>= 3) {
      let gap = group & 7;
      if (gap === LONG_GAP) {
        const byte = excessAt >> 3;
        gap += ((bytes[byte]! | (bytes[byte + 1]! << 8)) >> (excessAt & 7)) & 31;
        excessAt += 5;
      }
      // No branch on whether the item goes on, which a processor cannot predict.
      const goesOn = -gap >>> 31;
      position = (position + gap) & -goesOn;
      overflow |= 32 - position;
      item ^= goesOn << (position - 1);
      items[n] = item;
      n += 1 - goesOn;
    }
  }
  if (excessAt > size * 8) refuse('short');
  if (overflow < 0) refuse('damaged');
  return items;
}
