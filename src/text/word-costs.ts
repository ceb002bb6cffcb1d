import { decodeIn, hasHoles } from './code-pages.js';
import statistics from './letters.json';

/**
 * How unlikely some bytes are as a word of one language in one code page, in bits. The bytes are the characters of a
 * string. Costs of the same bytes can be compared, whatever the language.
 */
export type WordCost = (bytes: string) => number;

export type Alphabet = keyof typeof statistics.alphabets;
export type Script = keyof typeof statistics.characters;

export const isScript = (language: string): language is Script => language in statistics.characters;

const IMPOSSIBLE = 45;
const FOREIGN_LETTER = 15;
const CHANGE_OF_SCRIPT = 9;
const ANY_LETTER = 4.5;
const MISPLACED_SIGN = 9;

/** What a character can be, and for a sign, on which sides it may touch a letter. */
const [JOINING, OPENING, CLOSING, APART, SMALL, CAPITAL, UNCASED] = [0, 1, 2, 3, 4, 5, 6];

const SIGNS: readonly [signs: RegExp, kind: number, cost: number][] = [
  [/[\0-\x7f]/, JOINING, 9],
  [/[’´–—…]/, JOINING, 7],
  [/[‘·•\xa0،]/, JOINING, 10],
  [/[«»“”]/, JOINING, 9],
  [/[¿¡„]/, OPENING, 8],
  [/[°ºª®™²؟]/, CLOSING, 10],
  [/[³¹]/, CLOSING, 13],
  [/[µ£€©№]/, OPENING, 12],
  [/[×½§†]/, APART, 11],
  [/[\u2500-\u25ff¤¦¨¯¸¬\xadˆ˜ˇ˘˙˛˝ƒ]/, APART, 19],
  [/[^\p{L}\p{M}]/u, APART, 15],
];

/** By what came before: nothing, a first capital, a small letter, or more capitals. */
const [AT_START, AFTER_INITIAL, AFTER_SMALL, IN_CAPITALS] = [0, 1, 2, 3];
const COST_OF_SMALL = [1, 0.2, 0, 9];
const COST_OF_CAPITAL = [1, 3.5, 10, 0];

const pairCosts = new Map<Alphabet, Float32Array>();

function pairsOf(language: Alphabet): Float32Array {
  const { pairs } = statistics.alphabets[language];
  if (!pairCosts.has(language))
    pairCosts.set(
      language,
      Float32Array.from(pairs, (digit) => parseInt(digit, 36) / 2),
    );
  return pairCosts.get(language)!;
}

const repertoires = new Map<string, string[]>();

/** What each byte of a single-byte code page stands for. */
export function charactersOf(codePage: string): readonly string[] {
  if (!repertoires.has(codePage)) {
    const bytes = Uint8Array.from({ length: 128 }, (_, n) => n + 128);
    const ascii = Array.from({ length: 128 }, (_, n) => String.fromCharCode(n));
    repertoires.set(codePage, [...ascii, ...decodeIn(codePage, bytes)]);
  }
  return repertoires.get(codePage)!;
}

/** By its pairs of letters, its capitals and where its signs stand. */
export function alphabetCost(codePage: string, language: Alphabet): WordCost {
  const { letters } = statistics.alphabets[language];
  const [pairs, width, isLatin] = [pairsOf(language), letters.length + 1, letters.startsWith('a')];
  const [kinds, places, costs] = [new Uint8Array(256), new Uint8Array(256), new Float32Array(256)];
  charactersOf(codePage).forEach((character, byte) => {
    const sign = SIGNS.find(([signs]) => signs.test(character));
    if (hasHoles(character)) [kinds[byte], costs[byte]] = [APART, IMPOSSIBLE];
    else if (sign && !/[a-z]/i.test(character)) [, kinds[byte], costs[byte]] = sign;
    else {
      const small = character === 'I' && language === 'tr' ? 'ı' : character.toLowerCase()[0]!;
      kinds[byte] = /\p{Lu}/u.test(character) ? CAPITAL : /[^\P{Ll}ß]/u.test(character) ? SMALL : UNCASED;
      places[byte] = letters.indexOf(small) + 1;
      costs[byte] = byte >= 128 ? FOREIGN_LETTER : isLatin ? 11 : ANY_LETTER;
    }
  });

  return (bytes) => {
    // `place` is that of the letter before: 0 at the edge of a word, and -1 after a letter that the language lacks.
    let [total, place, shape, kindBefore, before] = [0, 0, AT_START, JOINING, 0];
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes.charCodeAt(at);
      const kind = kinds[byte]!;
      if (kind < SMALL) {
        total += byte === before && costs[byte]! < IMPOSSIBLE ? 3 : costs[byte]!;
        if (place) total += place > 0 ? pairs[place * width]! : 2;
        if (place && (kind === OPENING || kind === APART)) total += MISPLACED_SIGN;
        place = 0;
        // After an apostrophe a word goes on, in either case.
        shape = AT_START;
      } else {
        const next = places[byte]!;
        total += !next ? costs[byte]! : place < 0 ? ANY_LETTER : pairs[place * width + next]!;
        if (kindBefore === CLOSING || kindBefore === APART) total += MISPLACED_SIGN;
        if (!isLatin && (place ? byte < 128 !== before < 128 : byte < 128)) total += CHANGE_OF_SCRIPT;
        place = next || -1;
        if (kind === SMALL) {
          total += COST_OF_SMALL[shape]!;
          shape = AFTER_SMALL;
        } else if (kind === CAPITAL) {
          total += COST_OF_CAPITAL[shape]!;
          shape = shape === AT_START || shape === AFTER_SMALL ? AFTER_INITIAL : IN_CAPITALS;
        }
      }
      kindBefore = kind;
      before = byte;
    }
    return total + (place > 0 ? pairs[place * width]! : place ? 2 : 0);
  };
}

const UNLISTED: readonly [RegExp, number][] = [
  [/[\u3000-\u3002「」『』《》・·（）！？，：～〜…“”]/, 9],
  [/[\u3003-\u301f\uff01-\uff5e☆★♪―’‘]/, 12],
  [/[\uff61-\uff9f]/, 9],
  [/[\u3041-\u30fe]/, 15],
  [/[\u4e00-\u9fff\uac00-\ud7a3]/, 20],
  [/^.$/u, 21],
];

const characterCosts = new Map<Script, Map<string, number>>();

function costOfCharacter(language: Script, character: string): number {
  if (!characterCosts.has(language)) {
    const tiers = Object.entries(statistics.characters[language]);
    characterCosts.set(language, new Map(tiers.flatMap(([cost, all]) => [...all].map((one) => [one, Number(cost)]))));
  }
  if (hasHoles(character)) return IMPOSSIBLE;
  const listed = characterCosts.get(language)!.get(character);
  return listed ?? UNLISTED.find(([kind]) => kind.test(character))?.[1] ?? IMPOSSIBLE;
}

/** By how common its characters are. A first byte at the very end costs `whenCut`. */
export function scriptCost(codePage: string, language: Script, whenCut = 22): WordCost {
  const costs = new Uint8Array(0x8000);
  return (bytes) => {
    let [total, wasAscii, wasSingle] = [2, false, false];
    for (let at = 0; at < bytes.length; at++) {
      const lead = bytes.charCodeAt(at);
      if (at > 0 && lead < 128 !== wasAscii) total += CHANGE_OF_SCRIPT - 2;
      wasAscii = lead < 128;
      if (wasAscii) {
        total += ANY_LETTER + 0.5;
        continue;
      }
      const isSingle = codePage === 'shift_jis' && lead > 0xa0 && lead < 0xe0;
      // Half-width kana are rare, but come in runs.
      if (isSingle && !wasSingle) total += CHANGE_OF_SCRIPT;
      wasSingle = isSingle;
      if (!isSingle && at + 1 === bytes.length) return total + whenCut;
      const trail = isSingle ? 0 : bytes.charCodeAt(++at);
      total += costs[(lead - 128) * 256 + trail] ||= costOfCharacter(
        language,
        decodeIn(codePage, isSingle ? Uint8Array.of(lead) : Uint8Array.of(lead, trail)),
      );
    }
    return total;
  };
}
