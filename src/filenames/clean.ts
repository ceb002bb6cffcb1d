import { withoutAddresses } from '../text/addresses.js';
import { anyOf } from './name-key.js';

/** What parts a name, once it is clean. */
export const DASH = ' - ';

export const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

const FORMAT = String.raw`flac mp3 m4a aac alac ogg opus wav aiff ape wv wma dsd\d* dsf lossless hi_res vbr cbr eac xld
  \d{2,4}_kb(?:ps|it|/?s)? \d{3}k (?:16|24|32)_bits? \d{2,3}(?:[.,]\d)?_khz (?:cd|vinyl|web)_rip`;
/** Words that tell of the encoding only beside one of the above, or alone in brackets. */
const ALSO_FORMAT = String.raw`web \d?x?cd[mrs]? cdda vinyl sacd cue log tracks image scans covers? rip hq hd v[02] 128 160 192
  224 256 320 (?:16|24)b?_/?(?:44|48|88|96|176|192)(?:[.,]\d)?(?:_khz)? itunes(?:_plus)? qobuz deezer tidal bandcamp retail`;
const STRONG = new RegExp(
  String.raw`(?<![\p{L}\p{N}])${anyOf(FORMAT.replace('opus ', '').replace('ape ', ''))}(?!\p{L})`,
  'iu',
);
const ONLY_FORMAT = new RegExp(
  String.raw`^(?:[\s,+&@._-]*${anyOf(`${FORMAT} ${ALSO_FORMAT}`)}(?![\p{L}\p{N}])){1,8}[\s%]*$`,
  'iu',
);

/** Whether these words say how music was encoded, and nothing of what it is: `FLAC 24-96`. */
export const isFormat = (words: string): boolean => ONLY_FORMAT.test(words);
/** Where such words begin among others, or -1. */
export const formatAt = (words: string): number => words.search(STRONG);

const BRACKETS = /\s*[([{【（［]([^()[\]{}【】（）［］]*)[)\]}】）］]/g;
const HAS_BRACKET = /[([{【（［]/;

/** `text` without the brackets whose words `isDropped`. */
export const withoutBrackets = (text: string, isDropped: (words: string, whole: string) => boolean): string =>
  HAS_BRACKET.test(text)
    ? text.replace(BRACKETS, (whole, words: string) => (isDropped(words.trim(), whole.trim()) ? '' : whole)).trim()
    : text;

/** `Dawn-site.com` and `Dawn_(site.me)`, which no tag would have. */
const GLUED_SITE =
  /-[a-z\d]{3,30}\.(?:com|net|org|info|ru)$|_\([\w-]{3,30}\.[a-z]{2,4}\)$| ?\([\w-]{3,30}\.com?\.[a-z]{2}\)$/i;

function unescaped(name: string): string {
  if (!/%[0-9A-F]{2}/.test(name) || name.includes(' ')) return name;
  try {
    return decodeURIComponent(name);
  } catch {
    return name.replaceAll('%20', ' ');
  }
}

/** `Last.Light.At.Sea`, but not `D.A.N.C.E.` or `Figure.09`. */
const isDotted = (name: string): boolean =>
  name.includes('.-.') || (name.match(/(?:\p{L}\p{L}|^\d\d)\.(?=[\p{L}\d(])/gu)?.length ?? 0) > 1;

export interface CleanName {
  text: string;
  /** It had no spaces, but underscores or dots for them. A bare hyphen may then part it. */
  isSquashed: boolean;
}

/** Most names have none of this, and need no more work. */
const NEEDS_WORK = /[^ -~À-žА-я]|[_%+]|\.\S|--| {2}|\S- | -\S|^ | $/;

/** A file's or folder's name with real spaces, one kind of dash between its parts, and no web address. */
export function cleanName(name: string): CleanName {
  if (!NEEDS_WORK.test(name)) return { text: name, isSquashed: false };
  let text =
    unescaped(name)
      .normalize('NFC')
      .replace(/[\u200b\u200e\u200f\u202a-\u202e\ufeff]/g, '')
      .replace(GLUED_SITE, '') || name;
  // Downloaders put wide signs for those that a file's name may not hold.
  if (/[：？＊⧸]/.test(text) && !UNSPACED_SCRIPT.test(text))
    text = text.replace(/[：？＊]/g, (sign) => sign.normalize('NFKC')).replaceAll('⧸', '/');
  const hasSpaces = /\s/.test(text);
  const before = text;
  if (hasSpaces && text.includes('_')) {
    // Among spaces, a lone underscore stands for a sign that a file's name may not hold.
    text = text
      .replace(/_-_/g, DASH)
      .replace(/^(\d{1,4})_(?=\S)/, '$1 - ')
      .replace(/(?<=[\p{L}\d)])_ (?=[\p{L}\d])/gu, ': ')
      .replace(/(?<=\p{L})_(?=(?:s|t|m|d|re|ve|ll)(?:\s|$))/gu, "'");
    if ((text.match(/[^\s_]_(?=[^\s_])/g)?.length ?? 0) > text.split(' ').length) text = text.replaceAll('_', ' ');
  } else if (text.includes('_')) text = text.replace(/(?<=[^_])__(?=[^_])/g, DASH).replaceAll('_', ' ');
  else if (!hasSpaces && isDotted(text)) text = withoutAddresses(text).text.replaceAll('.', ' ');
  else if (!hasSpaces && /\+.*\+/.test(text) && !text.includes('++')) text = text.replaceAll('+', ' ');
  const isSquashed = !hasSpaces && text !== before;
  text = withoutAddresses(text)
    .text.replace(/\s{2,}|[^\S ]/g, ' ')
    .replace(/ (?:[-–—―‐−]{1,3}|[|｜•]) | ?－ ?|(?<=[^\s-])--(?=[^\s-])|(?<=\p{L})—(?=\p{L})/gu, DASH)
    .trim();
  // `Ann- Dawn` has two parts, but `Dawn -Live-` and `Ein- und Aus` have one.
  if (/- | -/.test(text) && !text.includes(DASH) && !text.endsWith('-'))
    text = text.replace(/(?<=[^\s\d])- (?!und |en |och |og )|(?<!^\d+) -(?=\p{L})/u, DASH);
  return { text, isSquashed };
}
