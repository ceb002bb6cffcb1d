import { decodeIn, encodeIn } from '../text/code-pages.js';
import { isAscii } from '../util/ascii.js';
import { unicodeFormOf, type UnicodeForm } from '../util/decode-text.js';
import { hasRawBytes, nameFromBytes, nameToBytes } from '../util/name-bytes.js';

const CHUNK = 8192;

function textOfUnits(units: ArrayLike<number>, make: (...units: number[]) => string): string {
  let text = '';
  for (let at = 0; at < units.length; at += CHUNK) text += make(...Array.prototype.slice.call(units, at, at + CHUNK));
  return text;
}

const rawOf = (bytes: Uint8Array): string => textOfUnits(bytes, String.fromCharCode);
const bytesOf = (raw: string): Uint8Array => Uint8Array.from(raw, (character) => character.charCodeAt(0));

function utf8In(raw: string): string | undefined {
  const text = isAscii(raw) ? raw : nameFromBytes(bytesOf(raw));
  return hasRawBytes(text) ? undefined : text;
}

/** A text file that can be changed in places and written back with every other byte as it was. */
export interface ListText {
  /** A character for each byte, or each unit of UTF-16 or UTF-32. Its ASCII is true ASCII. */
  readonly raw: string;
  /** Whether any of it is in a code page. */
  readonly usesCodePage: boolean;
  decode(raw: string): string;
  /** In the encoding of the piece that it replaces. `undefined` where that cannot spell it. */
  encode(text: string, replaced: string): string | undefined;
  toBytes(raw: string): Uint8Array;
}

export function listText(bytes: Uint8Array, codePage: string): ListText {
  const form = unicodeFormOf(bytes);
  return form.width > 1 ? wideText(bytes, form) : narrowText(bytes, codePage);
}

/** The same text as UTF-8, with the mark by which Windows' players know that. */
export function asUtf8({ raw, decode }: ListText): Uint8Array {
  const text = raw.replace(/[^\r\n]+/g, decode).replace(/^\ufeff/, '');
  return nameToBytes(`\ufeff${text.replace(/^(<\?xml[^>]*encoding=["'])[\w-]+/, '$1UTF-8')}`);
}

/** Lists are often pasted together, so each piece is UTF-8 if it can be, and else in the code page. */
function narrowText(bytes: Uint8Array, codePage: string): ListText {
  const raw = rawOf(bytes);
  const usesCodePage = utf8In(raw) === undefined;
  const isMarked = raw.startsWith('\xef\xbb\xbf');
  return {
    raw,
    usesCodePage,
    decode: (piece) => utf8In(piece) ?? decodeIn(codePage, bytesOf(piece)),
    encode(text, replaced) {
      if (isAscii(text)) return text;
      const isUtf8 = isAscii(replaced) ? isMarked || !usesCodePage : utf8In(replaced) !== undefined;
      const encoded = isUtf8 ? nameToBytes(text) : encodeIn(codePage, text);
      return encoded && rawOf(encoded);
    },
    toBytes: bytesOf,
  };
}

function wideText(bytes: Uint8Array, { width, littleEndian }: UnicodeForm): ListText {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = Math.floor(bytes.length / width);
  const units = Array.from({ length: count }, (_, n) =>
    width === 2 ? view.getUint16(n * 2, littleEndian) : view.getUint32(n * 4, littleEndian),
  );
  // A tool that knew no better may have added a line end of one byte.
  const rest = bytes.subarray(count * width);
  return {
    raw: textOfUnits(units, String.fromCodePoint),
    usesCodePage: false,
    decode: (piece) => piece,
    encode: (text) => text,
    toBytes(raw) {
      const characters = width === 2 ? raw.split('') : [...raw];
      const result = new Uint8Array(characters.length * width + rest.length);
      const out = new DataView(result.buffer);
      for (const [n, character] of characters.entries()) {
        if (width === 2) out.setUint16(n * 2, character.charCodeAt(0), littleEndian);
        else out.setUint32(n * 4, character.codePointAt(0)!, littleEndian);
      }
      result.set(rest, characters.length * width);
      return result;
    },
  };
}
