import { RAW } from '../text/code-pages.js';
import { likeliestCodePage } from '../text/guess-code-page.js';
import { fromBytes, toBytes } from '../text/misread.js';
import { hasRawBytes, nameFromBytes } from '../util/name-bytes.js';

export { encodeIn } from '../text/code-pages.js';

/** The likeliest first. */
export const CODE_PAGES: readonly string[] = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((number) => `windows-${number}`),
  ...['shift_jis', 'gbk', 'big5', 'euc-kr'],
  ...['iso-8859-2', 'iso-8859-15', 'koi8-r', 'ibm866', 'euc-jp', 'macintosh', RAW],
];

/** Enough of a list to tell its language. */
const SAMPLE = 16_384;

/** The code pages that a list may be in. The one that its letters suggest comes first, and so wins a tie. */
export function codePagesFor(list: Uint8Array): string[] {
  const lines = fromBytes(list.subarray(0, SAMPLE)).split(/[\r\n]+/);
  const notUtf8 = lines.filter((line) => hasRawBytes(nameFromBytes(toBytes(line))));
  return [...new Set([likeliestCodePage(notUtf8), ...CODE_PAGES])];
}
