import { decodeIn, encodeIn } from './code-pages.js';
import { bytesBehind, fromBytes, readIn, toBytes } from './misread.js';

export interface Reread {
  text: string;
  sure: boolean;
}

const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** What right text gives when it happens to be valid UTF-8, as `CAFÉ®` and `Fuß…` are. */
const RARE = /[\p{Cn}\u0180-\u02ff\u0370-\u0383\u03cf-\u03ff\u0460-\u052f\u0700-\u08ff\u2900-\u2aff]/gu;
const LESS_RARE = /[ƏəƠơƯưǍ-ǜȘ-țʻʼҐ-ғҚқҢңҮ-ұҺһӘәӨө]/g;
const GLUED = /[a-z][^\p{sc=Latin}\p{sc=Common}\p{sc=Inherited}]|[^\p{sc=Latin}\p{sc=Common}\p{sc=Inherited}][a-z]/iu;
/** `AMANHÃ…` may be just that. */
const CAPITALS_THEN_SIGN = /[A-Z]{2}[\xc3-\xc5][\x85\x92\x94\x99\xa0\xae\xbb](?![A-Za-z])/;

/** The byte 0xA0, as in `à` and `Р`, shows as a space, and programs turn it into one or trim it. */
const withLostSpaces = (bytes: string): string =>
  bytes.replace(
    /(?<=[a-z ]|^)\xc3(?: |$)(?<![A-Z].{2})|\xd0 (?=[\xd0\xd1])|\xc5 (?=[a-z])/g,
    (lost) => `${lost[0]}\xa0`,
  );

function once(bytes: string): Reread | undefined {
  const direct = bytes.search(SEQUENCE) >= 0 ? readIn('utf-8', bytes) : undefined;
  const repaired = direct === undefined ? withLostSpaces(bytes) : bytes;
  const text = (direct ?? (repaired === bytes ? undefined : readIn('utf-8', repaired)))?.replace(/^\ufeff/, '');
  if (!text) return undefined;
  const count = bytes.match(SEQUENCE)?.length ?? 0;
  const rare = text.replace(LESS_RARE, '').match(RARE)?.length ?? 0;
  if (rare && rare * 3 >= count && count < 8) return undefined;
  if (count > 1) return { text, sure: count > 2 || !/[\u0370-\u06ff]/.test(text) };
  if (GLUED.test(text) && !/[\xe2-\xed](?![\x85\x92\x94\xa0\xbb]{2})/.test(bytes)) return undefined;
  const isOdd =
    CAPITALS_THEN_SIGN.test(bytes) ||
    /(?![\u0300-\u0303]|\u0308|\u030a|\u0327)\p{M}|[\u0370-\u06ff]/u.test(text) ||
    GLUED.test(text);
  const isClear = count ? !isOdd : /[a-z]\xc3/.test(bytes);
  return count || isClear ? { text, sure: isClear } : undefined;
}

/** Text that was saved garbled may have been misread again. */
function repeatedly(bytes: string): Reread | undefined {
  const inner = /[\xc2\xc3][\x80-\xbf]/.test(bytes) ? bytesBehind(decodeIn('utf-8', toBytes(bytes))) : undefined;
  if (inner === undefined || inner === bytes) return once(bytes);
  const deeper = repeatedly(inner);
  if (deeper?.sure) return deeper;
  const western = /[\x80-\x9f]/.test(inner) ? readIn('windows-1252', inner) : undefined;
  return once(bytes) ?? (western && /\xc2[\x80-\x9f]/.test(bytes) ? { text: western, sure: true } : undefined);
}

/** How UTF-8 looks in the other code pages that programs take it for. */
const OTHER_LOOKS: readonly [codePage: string, look: RegExp][] = [
  ['windows-1251', /(?:[РС][^\0-\x7f]){3}|вЂ|[a-z][ГД][^\0-\x7f]|Г[^\0-\x7f][a-z]/],
  ['windows-1250', /[ĂĹ][^\0-\x7f]|Ä[Ťľ]/],
  ['macintosh', /√[^\0-\x7f]|‚Ä/],
];

/** In a text that was added to after it was garbled, as `BeyoncÃ© – Déjà Vu`. */
const GARBLED_PIECE = /(?<=[a-z])Ã[\xa1-\xbf]|Ã[\xa1-\xaa\xb1-\xba\xbc](?=[a-z])|â€[™œ\x9d“”˜¦]|â\x80[\x93-\xa6]/g;

/** What a text was before its UTF-8 was read in a code page, once or more. `undefined` if it was not. */
export function fromMisreadUtf8(text: string): Reread | undefined {
  const bytes = bytesBehind(text);
  const whole = bytes === undefined ? undefined : repeatedly(bytes);
  if (whole) return whole;
  for (const [codePage, look] of OTHER_LOOKS) {
    const other = look.test(text) ? encodeIn(codePage, text) : undefined;
    const reread = other && repeatedly(fromBytes(other));
    if (reread) return reread;
  }
  return undefined;
}

export function withGarbledPiecesMended(text: string): string {
  return text.replace(GARBLED_PIECE, (piece) => readIn('utf-8', bytesBehind(piece)!) ?? piece);
}
