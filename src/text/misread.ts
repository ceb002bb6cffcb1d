import { decodeIn, DOUBLE_BYTE, hasHoles } from './code-pages.js';

/** What Windows-1252 shows for the bytes from 0x80, which Latin-1 shows as control characters. */
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const NO_BYTE = new RegExp(`[^\\0-\\xff${WINDOWS}]`);

/** The bytes that were read as Latin-1 or Windows-1252 to give this text, a character for each. */
export const bytesBehind = (text: string): string | undefined =>
  NO_BYTE.test(text)
    ? undefined
    : text.replace(/[^\0-\xff]/g, (sign) => String.fromCharCode(0x80 + WINDOWS.indexOf(sign)));

export function toBytes(bytes: string): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) result[at] = bytes.charCodeAt(at);
  return result;
}

export const fromBytes = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

/** ID3v1 cuts a text at 30 bytes, and a comment at 28, even within a character. */
export const mayBeCut = (bytes: string): boolean => bytes.length >= 28 && bytes.length <= 30;

/** The text in a code page, less half a character that was cut off. `undefined` if it cannot be in that code page. */
export function readIn(codePage: string, bytes: string): string | undefined {
  const text = decodeIn(codePage, toBytes(bytes));
  if (!hasHoles(text)) return text;
  if (!mayBeCut(bytes) || !(DOUBLE_BYTE.includes(codePage) || codePage === 'utf-8')) return undefined;
  const whole = text.slice(0, -1);
  return hasHoles(whole) ? undefined : whole;
}
