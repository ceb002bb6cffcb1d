import { isAscii } from '../util/ascii.js';

const PLAIN: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
};

/** In other scripts a mark makes another letter. */
export const withoutAccents = (text: string): string =>
  isAscii(text)
    ? text
    : text
        .normalize('NFD')
        .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])\p{M}+/gu, '')
        .replace(/[ßæœøłđðþıς]/g, (letter) => PLAIN[letter]!)
        .normalize();

/** Without the differences that are hard to see: Unicode forms, and the shapes of quotes, dashes and spaces. */
export const typed = (text: string): string =>
  (isAscii(text)
    ? text
    : text
        .replace(/[‘’´ʼ′]/g, "'")
        .replace(/[“”„]/g, '"')
        .normalize('NFKC')
        .replace(/[‐-―−]/g, '-')
  ).replaceAll('`', "'");

const TRAILING_ARTICLE = /^(.+?)(?:, ?(the|die|les|los|las)| \((the)\))$/i;

export const hasTrailingArticle = (text: string): boolean => TRAILING_ARTICLE.test(text);

const withArticleFirst = (text: string): string => text.replace(TRAILING_ARTICLE, '$2$3 $1');
const withAnd = (lower: string): string =>
  lower.replace(/ ?& ?| \+ | '?n'? |'n'/g, ' and ').replace(/^rnb$/, 'r and b');

/** Each step hides one more sort of difference, the most harmless first. */
const STEPS = {
  typing: typed,
  order: withArticleFirst,
  case: (text: string) => text.toLowerCase().replaceAll('ß', 'ss').replaceAll('ς', 'σ'),
  and: withAnd,
  accents: withoutAccents,
  article: (text: string) => text.replace(/^the (?=.)/, ''),
  // Between digits a sign is part of the number, unless it marks thousands.
  spacing: (text: string) =>
    text.replace(
      /(?<=\d),(?=\d{3}\b)|(?<!\d)[\s.,:;'"!_/()[\]-]+|[\s.,:;'"!_/()[\]-]+(?![\d\s.,:;'"!_/()[\]-])/g,
      '',
    ) || text,
};

export type Difference = keyof typeof STEPS;

const IN_ORDER = Object.entries(STEPS) as [Difference, (text: string) => string][];

/** The same for all spellings of one name. Names that only sound alike, or are a letter apart, stay two. */
export function spellingKey(name: string): string {
  let key = name;
  for (const [, step] of IN_ORDER) key = step(key);
  return key;
}

/** The greatest way in which two spellings of one name differ. */
export function differenceOf(a: string, b: string): Difference {
  for (const [difference, step] of IN_ORDER) if ((a = step(a)) === (b = step(b))) return difference;
  return 'spacing';
}
