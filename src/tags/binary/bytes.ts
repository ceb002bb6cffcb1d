import { msg } from '../../i18n/message.js';
import { TagError } from '../errors.js';

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export const totalLength = (parts: readonly Uint8Array[]): number => parts.reduce((sum, part) => sum + part.length, 0);

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(totalLength(parts));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, at) => byte === b[at]);

/** Whether the bytes at `at` spell this signature. */
export function hasMark(bytes: Uint8Array, mark: string, at = 0): boolean {
  for (let n = 0; n < mark.length; n++) if (bytes[at + n] !== mark.charCodeAt(n)) return false;
  return true;
}

const endsEarly = (): TagError => new TagError(msg('damaged', 'a header or tag is shorter than it says'));

function readInteger(bytes: Uint8Array, at: number, width: number, littleEndian: boolean): number {
  if (at < 0 || at + width > bytes.length) throw endsEarly();
  let value = 0;
  for (let n = 0; n < width; n++) value = value * 256 + bytes[littleEndian ? at + width - 1 - n : at + n]!;
  return value;
}

export const readBE = (bytes: Uint8Array, at: number, width: number): number => readInteger(bytes, at, width, false);
export const readLE = (bytes: Uint8Array, at: number, width: number): number => readInteger(bytes, at, width, true);

/** Refuses a number that does not fit, so that no size is ever written cut short. */
export function littleEndian(value: number, width: number): Uint8Array {
  if (value < 0 || value >= 256 ** width) {
    throw new TagError(msg('too-large', 'this format has no room for a size or number of {value}', { value }));
  }
  const bytes = new Uint8Array(width);
  for (let n = 0, rest = value; n < width; n++, rest = Math.floor(rest / 256)) bytes[n] = rest % 256;
  return bytes;
}

export const bigEndian = (value: number, width: number): Uint8Array => littleEndian(value, width).reverse();

/** Reads one field after another, and never past the end. */
export class Cursor {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Uint8Array {
    if (length < 0 || length > this.left) throw endsEarly();
    return this.bytes.subarray(this.at, (this.at += length));
  }

  rest(): Uint8Array {
    return this.take(this.left);
  }

  be(width: number): number {
    return readBE(this.take(width), 0, width);
  }

  le(width: number): number {
    return readLE(this.take(width), 0, width);
  }

  /** Up to a zero of `width` bytes, which is passed over, or else up to the end. */
  untilZero(width: 1 | 2 = 1): Uint8Array {
    const { bytes, at: start } = this;
    let end = start;
    while (end + width <= bytes.length && (bytes[end] || bytes[end + width - 1])) end += width;
    this.at = Math.min(end + width, bytes.length);
    return bytes.subarray(start, end);
  }
}
