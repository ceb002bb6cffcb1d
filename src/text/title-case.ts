import { flatCaseOf } from './letter-case.js';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const MINOR = setOf('a an the and but or nor as at by for in of on to vs n à');
/** Styles differ on these, so they stay as they are written. */
const EITHER = setOf('with from into onto over upon via per de del der van von la le du di da el y');
const ALWAYS_SMALL = setOf('feat ft');
const INITIALS = setOf(
  'abc bbc cd dj dna dvd ep fbi fm lp lsd mc mtv nyc ok ost rpm sos tnt tv ufo uk usa ussr vip ymca bwv kv r&b',
);
const ROMAN = /^(?=..)x{0,3}(?:ix|iv|v?i{0,3})$/;
const SHORTENED = setOf('mr mrs ms dr st jr sr pt vs ft mt ltd hmm mmm shh nth');

const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*(?:['’.&$][\p{L}\p{N}]+)*/gu;
/** A part of a title ends or begins at these, and its first and last words have capitals. */
const BREAK = /[([{)\]}:;?!"“”/–—]|\s-\s|\.\s/;

const capitalized = (word: string): string =>
  word.replace(/^\p{Ll}/u, (first) => (first === 'ß' ? first : first.toUpperCase()));

/** A word of a text that is all capitals, which has lost what tells `BBC` from `Bay`. */
const isInitials = (lower: string, wasUpper: boolean): boolean =>
  INITIALS.has(lower) ||
  ROMAN.test(lower) ||
  /^(?:\p{L}\.)+\p{L}$/u.test(lower) ||
  (wasUpper && /^(?:[b-df-hj-np-tv-xz]{2,}|[a-z]+\d+)$/.test(lower) && !SHORTENED.has(lower));

/** English title case. A word with capitals of its own, such as `BBC` or `McCoy`, keeps them. */
export function titleCase(text: string): string {
  const flat = flatCaseOf(text);
  const words = [...text.matchAll(WORD)];
  const gapBefore = (n: number): string => text.slice(words[n - 1]!.index + words[n - 1]![0].length, words[n]!.index);
  let n = -1;
  return text.replace(WORD, (given) => {
    n++;
    const lower = given.toLowerCase();
    const word = flat === 'upper' ? lower : given;
    if (flat !== 'upper' && /.\p{Lu}/u.test(word)) return word;
    if (isInitials(lower, flat === 'upper')) return given.toUpperCase();
    if (n > 0 && ALWAYS_SMALL.has(lower)) return word;
    if (/\p{L}\.\p{L}/u.test(word)) return given;
    const [before, after] = [n > 0 ? gapBefore(n) : '(', n + 1 < words.length ? gapBefore(n + 1) : ')'];
    const isAtEdge =
      (BREAK.test(before) && !/^(?:vs|feat|ft)$/i.test(words[n - 1]?.[0] ?? '')) ||
      (BREAK.test(after) && lower !== 'vs');
    // The letter of a key or a side is no article.
    const isLetter =
      lower === 'a' && (after.startsWith('-') || /^(?:m[ai][jn]or|flat|sharp)$/i.test(words[n + 1]?.[0] ?? ''));
    if (!isAtEdge && !isLetter && MINOR.has(lower)) return lower;
    if (!isAtEdge && !flat && EITHER.has(lower)) return word;
    return capitalized(word).replace(
      /^(O['’]|Mc)(\p{Ll})(?=\p{L}{2})/u,
      (_, start: string, next: string) => start + next.toUpperCase(),
    );
  });
}

/** As most other languages write a title: a capital at the start, and after a bracket or a full stop. */
export function sentenceCase(text: string): string {
  const small = flatCaseOf(text) === 'upper' ? text.toLowerCase() : text;
  return small
    .replace(/(?<=^[^\p{L}\p{N}]*|[([]|[.?!] | - )\p{Ll}/gu, capitalized)
    .replace(WORD, (word) => (/^(?:i{2,3}|iv|vii+|ix|bbc|dj)$/i.test(word) ? word.toUpperCase() : word));
}

const ENGLISH =
  setOf(`the of and you your my it it's to for with from at on is are we i'm don't can't what when this that
  be love by out up night all not`);
const FOREIGN =
  setOf(`el la los las del que qué y mi tu te se por con una uno un es le les des du et je ne pas est une pour dans au aux moi toi
  il di che non per della nel sono der das und ich nicht ein eine ist mit auf im für mein dich wir zum de da dos em um uma eu meu não
  het een van ik niet och jag att är det og jeg ikke en på ja ei nie się na`);

/** More than 0 for words of English, and less for those of another language. */
export function englishness(text: string): number {
  let score = /[^\P{L}a-zA-Z]/u.test(text) ? -1 : 0;
  for (const word of text.toLowerCase().split(/[\s,()[\]]+/))
    score += ENGLISH.has(word) ? 1 : FOREIGN.has(word) ? -1 : 0;
  return score;
}
