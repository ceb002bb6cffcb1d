import { otherReadings, WESTERN, westernCost, type Reading } from './readings.js';

export interface Guess {
  codePage: string;
  /** How much likelier it is than Windows-1252, in bits. */
  score: number;
  /** The same for one text by itself. */
  gainOf: (bytes: string) => number;
  /** Bits a byte. Real text takes about 5. */
  strainOf: (bytes: string) => number;
}

/** No byte of a pair is below 0x40, so those end a word in every code page. */
const wordsOf = (bytes: string): string[] => bytes.match(/[\x40-\xff]+/g) ?? [];
const isHigh = (word: string): boolean => /[\x80-\xff]/.test(word);
const highWordsOf = (bytes: string): string[] => wordsOf(bytes).filter(isHigh);
const within = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** What it costs a code page to pass over a text that is not in it, such as a right `Café` among Russian titles. */
const PASSING_OVER = 9;
/** A reading that is this far behind is given up. */
const HOPELESS = 70;
/** Longer texts, such as lyrics, are judged by their start. */
const ENOUGH_BYTES = 300;

const memory = new Map<string, number>();

function asItStands(word: string): number {
  let cost = memory.get(word);
  if (cost === undefined) {
    if (memory.size > 20_000) memory.clear();
    memory.set(word, (cost = westernCost(word)));
  }
  return cost;
}

interface Word {
  bytes: string;
  /** Its cost as western text. */
  western: number;
}

const weighed = (bytes: string): Word => ({ bytes, western: asItStands(bytes) });

function gain({ cost, readsAlike }: Reading, words: readonly Word[]): number {
  let total = 0;
  for (const { bytes, western } of words) if (!readsAlike?.(bytes)) total += western - cost(bytes);
  return total;
}

/** Words that read alike either way still tell the language. They may be names or English, so they count for little. */
function gainFromLanguage({ cost, readsAlike }: Reading, words: readonly string[]): number {
  let total = 0;
  for (const word of words) if (readsAlike?.(word)) total += within(asItStands(word) - cost(word), -2.5, 4);
  return within(total, -6, 10);
}

function guessOf(reading: Reading, score: number): Guess {
  const words = (bytes: string): string[] => highWordsOf(bytes.slice(0, ENOUGH_BYTES));
  return {
    codePage: reading.codePage,
    score,
    gainOf: (bytes) => gain(reading, words(bytes).map(weighed)),
    strainOf: (bytes) => words(bytes).reduce((sum, word) => sum + reading.cost(word), 0) / words(bytes).join('').length,
  };
}

/**
 * The code pages that some texts of one origin may be in, the likeliest first, without Windows-1252. Each character of
 * a text is a byte. `favour` gives the bits that other evidence adds to a code page.
 */
export function guessCodePages(texts: readonly string[], favour?: (codePage: string) => number): Guess[] {
  let running = otherReadings().map((reading) => ({
    reading,
    score: (favour?.(reading.codePage) ?? 0) - reading.rarity,
  }));
  // A word is evidence once, however often it comes.
  const seen = new Set<string>();
  const isNew = (word: string): boolean => seen.size < seen.add(word).size;
  for (const text of texts) {
    const words = wordsOf(text.slice(0, ENOUGH_BYTES)).filter(isNew).filter(isHigh).map(weighed);
    if (!words.length) continue;
    let best = -Infinity;
    for (const one of running) best = Math.max(best, (one.score += Math.max(-PASSING_OVER, gain(one.reading, words))));
    if (best > 0) running = running.filter(({ score }) => score > best - HOPELESS);
  }
  const sample = [...seen].filter((word) => word.length > 2).slice(0, 40);
  // A reading that has gained nothing has no text to its name.
  for (const one of running) if (one.score > -4.5) one.score += gainFromLanguage(one.reading, sample);
  const pages = new Set<string>();
  return running
    .sort((a, b) => b.score - a.score)
    .filter(({ reading }) => pages.size < pages.add(reading.codePage).size)
    .map(({ reading, score }) => guessOf(reading, score));
}

/** For texts that are known not to be Unicode, and so may be in Windows-1252 too. */
export function likeliestCodePage(texts: readonly string[], favour?: (codePage: string) => number): string {
  const [best] = guessCodePages(texts, favour);
  return best && best.score > 0 ? best.codePage : WESTERN;
}
