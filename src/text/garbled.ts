import { isAscii } from '../util/ascii.js';
import { guessCodePages, type Guess } from './guess-code-page.js';
import { fromMisreadUtf8, withGarbledPiecesMended } from './misread-utf8.js';
import { bytesBehind, readIn } from './misread.js';
import { WESTERN } from './readings.js';

export interface Mend {
  text: string;
  /** What the text was really written in. */
  codePage: string;
  sure: boolean;
}

/** What is known besides the texts themselves. */
export interface Evidence {
  /** Whether a text is found elsewhere, such as in a file's name or in right tags. */
  isKnown?: (text: string) => boolean;
  /** The code pages that other albums are surely in. */
  codePages?: ReadonlySet<string>;
}

/** In bits. A proposal needs the first; a sure one needs the second, and the third over any other reading. */
const [LIKELY, CERTAIN, CLEAR_LEAD] = [5, 13, 6];
const [FOR_KNOWN_TEXT, FOR_KNOWN_CODE_PAGE] = [12, 3];
/** In bits a byte. What is stranger than this is no language, however much worse it looks as it stands. */
const STRAINED = 9;

/** Text that has one of these is worth a closer look. Right Cyrillic, Greek or Japanese has none. */
const SUSPECT = /[\x80-\xffŒœŠšŽžŸ]|(?:[РС][^\0-\x7f]){3}|вЂ|[a-z][а-яГД]|[а-яГ].?[a-z]|[ĂĹ√]/;

export const mayBeGarbled = (text: string): boolean => !isAscii(text) && SUSPECT.test(text);

const CONTROL = /[\x80-\x9f]/;

interface Sample {
  text: string;
  bytes: string;
}

function withEvidence(guesses: readonly Guess[], samples: readonly Sample[], { isKnown }: Evidence): readonly Guess[] {
  const [best, next] = guesses;
  if (!isKnown || !best || (best.score >= CERTAIN && best.score - (next?.score ?? 0) > CLEAR_LEAD)) return guesses;
  const weighed = guesses
    .filter(({ score }) => score > best.score - 2 * FOR_KNOWN_TEXT && score > -4)
    .map((guess) => {
      const known = samples.filter(({ text, bytes }) => {
        const mended = readIn(guess.codePage, bytes);
        return mended && mended !== text && isKnown(mended);
      });
      return { ...guess, score: guess.score + FOR_KNOWN_TEXT * Math.min(2, known.length) };
    });
  return weighed.length ? weighed.sort((a, b) => b.score - a.score) : guesses;
}

/** A Greek title among Russian ones looks better as Russian than as it stands, and better still as Greek. */
function belongsElsewhere(guess: Guess, bytes: string, gain: number): boolean {
  if (gain < CERTAIN || guess.strainOf(bytes) < 7) return false;
  const [own] = guessCodePages([bytes]);
  return !!own && own.codePage !== guess.codePage && own.score > gain + CERTAIN + CLEAR_LEAD;
}

/** Mends those of the samples that are in the likeliest code page. */
function mendSome(
  samples: readonly Sample[],
  plain: readonly string[],
  evidence: Evidence,
  mends: Map<string, Mend>,
): Guess | undefined {
  // With a control character the text is not right as it stands, and Windows-1252 is one code page among others.
  // Three letters are a word in some code page or other.
  const forAll = samples.some(({ text }) => CONTROL.test(text))
    ? 3
    : samples.every(({ text }) => text.length < 4)
      ? -6
      : 0;
  const favour = (codePage: string): number => forAll + (evidence.codePages?.has(codePage) ? FOR_KNOWN_CODE_PAGE : 0);
  const guesses = guessCodePages([...samples.map(({ bytes }) => bytes), ...plain], favour);
  const [best, ...others] = withEvidence(guesses, samples, evidence);
  if (!best || best.score < LIKELY) return best;
  const { codePage, score } = best;
  const rivals = others.filter((other) => other.score > score - CLEAR_LEAD);
  const isStrained =
    best.strainOf(samples.map(({ bytes }) => (best.gainOf(bytes) > 0 ? bytes : '')).join(' ')) > STRAINED;
  for (const { text, bytes } of samples) {
    const mended = readIn(codePage, bytes);
    if (mended === undefined || mended === text) continue;
    const [gain, isKnown] = [best.gainOf(bytes), (): boolean => evidence.isKnown?.(mended) ?? false];
    if (gain < -8 && !isKnown()) continue;
    if (samples.length > 1 && belongsElsewhere(best, bytes, gain)) {
      mendSome([{ text, bytes }], [], evidence, mends);
      continue;
    }
    const isAgreed = rivals.every(
      (rival) => rival.gainOf(bytes) < gain - 2 * CLEAR_LEAD || (readIn(rival.codePage, bytes) ?? mended) === mended,
    );
    const fits = (gain > (score > 2 * CERTAIN ? -6 : -3) && !isStrained) || isKnown();
    if (isStrained && !fits && score < CERTAIN) continue;
    mends.set(text, { text: mended, codePage, sure: score >= CERTAIN && isAgreed && fits });
  }
  return best;
}

/** Some words are valid UTF-8 by chance, such as Czech `Déšť` and one in a hundred short Chinese ones. */
function insteadOfUtf8(guess: Guess, bytes: string, asUtf8: string): string | undefined {
  const high = bytes.replace(/[\0-\x7f]/g, '').length;
  const isLatinWord = /[a-z][\x80-\xff]|[\x80-\xff][a-z]/i.test(bytes);
  if (high > 12 || (isLatinWord && !/[^\p{sc=Latin}\p{sc=Common}]/u.test(asUtf8))) return undefined;
  return guess.strainOf(bytes) < (isLatinWord ? STRAINED : 7.5) ? readIn(guess.codePage, bytes) : undefined;
}

/** Letters that look like no Latin one, so that nobody typed them for one. */
const STRAY_CYRILLIC = /[a-z][бдзилфцчшщъыьэюяйжгнпв]|[бдзилфцчшщъыьэюяйжгнпв][a-z]/i;

/** Western text that a Russian Windows read: `Bjцrk`. */
function fromCyrillic(text: string): string | undefined {
  if (/[А-Я]|[а-я]{3}|(?<![a-zA-Zа-я])[а-я]+(?![a-zA-Zа-я])/.test(text) || !STRAY_CYRILLIC.test(text)) return undefined;
  const mended = text.replace(/[а-я]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - 0x350));
  return /[a-z]{2}/i.test(text) && !mended.includes('÷') ? mended : undefined;
}

/** What is wrong with a text that is in no other code page as a whole. */
function lesserMend(text: string, isWestern: boolean): Mend | undefined {
  const pieces = withGarbledPiecesMended(text);
  if (pieces !== text) return { text: pieces, codePage: 'utf-8', sure: true };
  const bytes = CONTROL.test(text) ? bytesBehind(text) : undefined;
  const western = bytes === undefined ? fromCyrillic(text) : readIn(WESTERN, bytes);
  if (western === undefined) return undefined;
  // Windows' quotes, dashes, œ, š and ž are common. Its other signs may be letters of another code page.
  const isUsual = !/[\x80-\x84\x86-\x89\x8b\x98\x9b\x9f]|[\x80-\xff]{3}/.test(text);
  const sure = bytes !== undefined && isUsual && (isWestern || !/[\x8c\x9c\xa1-\xff]/.test(text));
  return { text: western, codePage: WESTERN, sure };
}

/**
 * What the garbled ones among some texts should read, by the text. They are judged together, so give the texts of one
 * album or folder: one short title says little.
 */
export function mendGarbled(texts: Iterable<string>, evidence: Evidence = {}): Map<string, Mend> {
  const all = [...new Set(texts)];
  const suspects = all.filter(mayBeGarbled);
  const mends = new Map<string, Mend>();
  let samples: Sample[] = [];
  for (const text of suspects) {
    const [utf8, bytes] = [fromMisreadUtf8(text), bytesBehind(text)];
    if (utf8) mends.set(text, { ...utf8, codePage: 'utf-8' });
    else if (bytes !== undefined) samples.push({ text, bytes });
  }
  const inUtf8 = [...mends];
  if (inUtf8.some(([, { sure }]) => sure)) for (const [, mend] of inUtf8) mend.sure = true;

  const plain = samples.length ? all.filter(isAscii).slice(0, 20) : [];
  let isWestern = true;
  // A folder of downloads may hold several code pages.
  for (let round = 0; samples.length && round < 4; round++) {
    const guess = mendSome(samples, plain, evidence, mends);
    isWestern = !guess || (guess.score < -1 && isWestern);
    if (!guess || guess.score < LIKELY) break;
    const left = samples.filter(({ text, bytes }) => !mends.has(text) && readIn(guess.codePage, bytes) !== text);
    samples = left.length < samples.length ? left : [];
    for (const [text, utf8] of guess.score >= CERTAIN && inUtf8.length < 3 ? inUtf8 : []) {
      const mended = insteadOfUtf8(guess, bytesBehind(text) ?? '', utf8.text);
      if (mended) mends.set(text, { text: mended, codePage: guess.codePage, sure: true });
    }
  }
  for (const text of suspects) {
    const mend = mends.has(text) ? undefined : lesserMend(text, isWestern);
    if (mend) mends.set(text, mend);
  }
  return mends;
}
