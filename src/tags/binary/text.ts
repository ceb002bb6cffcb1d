const utf8Decoder = new TextDecoder();
const utf16Decoder = new TextDecoder('utf-16le');
const utf8Encoder = new TextEncoder();

/** True ISO 8859-1, which TextDecoder lacks: its `latin1` is Windows-1252. */
export function fromLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192)) as string;
  }
  return text;
}

export function toLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code > 0xff ? 0x3f : code;
  }
  return bytes;
}

export const fromUtf8 = (bytes: Uint8Array): string => utf8Decoder.decode(bytes);
export const toUtf8 = (text: string): Uint8Array => utf8Encoder.encode(text);

/** For text that should be UTF-8, but that old taggers wrote in Latin-1. */
export function fromUtf8OrLatin1(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  return text.includes('\ufffd') && toUtf8(text).length > bytes.length ? fromLatin1(bytes) : text;
}

export function fromUtf16(bytes: Uint8Array, order: 'le' | 'be' = 'le'): string {
  const even = bytes.subarray(0, bytes.length & ~1);
  return utf16Decoder.decode(order === 'le' ? even : even.map((_, at) => even[at ^ 1]!));
}

/** Little-endian, with no byte-order mark. */
export function toUtf16(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length * 2);
  for (let at = 0; at < text.length; at++) {
    bytes[2 * at] = text.charCodeAt(at) & 0xff;
    bytes[2 * at + 1] = text.charCodeAt(at) >> 8;
  }
  return bytes;
}

export function beforeNul(text: string): string {
  const nul = text.indexOf('\0');
  return nul < 0 ? text : text.slice(0, nul);
}

/** Only ASCII spaces pad a text. In another code page the byte of a no-break space is a letter, or half of one. */
export const unpadded = (text: string): string => beforeNul(text).replace(/^[ \t-\r]+|(?<![ \t-\r])[ \t-\r]+$/g, '');
