import {
  alphabetCost,
  charactersOf,
  isScript,
  scriptCost,
  type Alphabet,
  type Script,
  type WordCost,
} from './word-costs.js';

/** A code page with one of the languages that are written in it. */
export interface Reading {
  codePage: string;
  /** How much rarer it is than western text, in bits. */
  rarity: number;
  cost: WordCost;
  /** Set for the Latin alphabet: whether a word reads as it does in Windows-1252. */
  readsAlike?: (bytes: string) => boolean;
}

type Language = Alphabet | Script;

export const WESTERN = 'windows-1252';
/** Each with its rarity. Much Czech and Slovak can be spelt in Windows-1252 too. */
const WEST: readonly [number, readonly Alphabet[]][] = [
  [1, ['western', 'da', 'de', 'es', 'fi', 'fr', 'is', 'it', 'nb', 'nl', 'pt', 'sv']],
  [2, ['ca', 'et', 'ga']],
  [4, ['sq', 'cy', 'cs', 'sk']],
  [6, ['fur']],
];
const CENTRAL: Alphabet[] = ['pl', 'cs', 'sk', 'hu', 'sh', 'sl', 'ro'];

const USES: readonly [codePage: string, rarity: number, languages: readonly Language[]][] = [
  ['windows-1251', 2, ['ru']],
  ['windows-1251', 5, ['uk', 'bg', 'sr', 'mk', 'be']],
  ['koi8-r', 8, ['ru']],
  ['koi8-u', 11, ['uk']],
  ['ibm866', 8, ['ru']],
  ['iso-8859-5', 12, ['ru']],
  ['windows-1253', 5, ['el']],
  ['iso-8859-7', 12, ['el']],
  ['windows-1250', 5, CENTRAL],
  ['iso-8859-2', 9, CENTRAL],
  ['windows-1254', 5, ['tr']],
  ['windows-1257', 8, ['lt', 'lv']],
  ['windows-1255', 6, ['he']],
  ['windows-1256', 6, ['ar', 'fa']],
  ['windows-874', 6, ['th']],
  ['gbk', 3, ['zh']],
  ['gbk', 7, ['zh-Hant', 'ja']],
  ['big5', 4, ['zh-Hant']],
  ['shift_jis', 3, ['ja']],
  ['euc-jp', 8, ['ja']],
  ['euc-kr', 4, ['ko']],
  ['cp437', 11, ['western']],
  ['cp850', 11, ['western']],
  ['macintosh', 13, ['western']],
];

function reading(codePage: string, rarity: number, language: Language): Reading {
  if (isScript(language)) return { codePage, rarity, cost: scriptCost(codePage, language) };
  const cost = alphabetCost(codePage, language);
  const [own, western] = [charactersOf(codePage), charactersOf(WESTERN)];
  if (own.filter((character) => /\p{sc=Latin}/u.test(character)).length < 80) return { codePage, rarity, cost };
  const readsAlike = (bytes: string): boolean => {
    for (let at = 0; at < bytes.length; at++)
      if (own[bytes.charCodeAt(at)] !== western[bytes.charCodeAt(at)]) return false;
    return true;
  };
  return { codePage, rarity, cost, readsAlike };
}

let readings: Reading[] | undefined;
let western: { rarity: number; cost: WordCost }[] | undefined;

/** All but Windows-1252, which they are measured against. */
export const otherReadings = (): readonly Reading[] =>
  (readings ??= USES.flatMap(([codePage, rarity, languages]) =>
    languages.map((one) => reading(codePage, rarity, one)),
  ));

/** Each word may be in another western language, as on a compilation. */
export function westernCost(bytes: string): number {
  western ??= WEST.flatMap(([rarity, languages]) =>
    languages.map((one) => ({ rarity, cost: alphabetCost(WESTERN, one) })),
  );
  let least = Infinity;
  for (const { rarity, cost } of western) least = Math.min(least, rarity + cost(bytes));
  return least;
}
