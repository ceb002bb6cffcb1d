// Apple's Sound Check is ten hexadecimal words: two pairs of loudness, against 1000 and 2500, and at 6 and 7 the peak.

type Part = 'gain' | 'peak';

export const isSoundCheck = (key: string): boolean => key.endsWith(':iTunNORM');

function wordsOf(text: string): number[] | undefined {
  const digits = text.replaceAll(' ', '');
  return /^[\da-f]{80}$/i.test(digits) ? digits.match(/.{8}/g)!.map((word) => parseInt(word, 16) | 0) : undefined;
}

/** `undefined` where it says nothing, or asks for no change. */
export function readSoundCheck(text: string, part: Part): number | undefined {
  const words = wordsOf(text);
  if (!words) return undefined;
  if (part === 'peak') return Number((Math.max(words[6]!, words[7]!, 0) / 32768).toFixed(6)) || undefined;
  const loudness = Math.max(words[0]!, words[1]!);
  return (loudness > 0 && Number((-10 * Math.log10(loudness / 1000)).toFixed(2))) || undefined;
}

export function writeSoundCheck(text: string, part: Part, value: number): string {
  const words = wordsOf(text);
  if (!words) return text;
  const within = (word: number, least: number, most: number): number =>
    Math.min(most, Math.max(least, Math.round(word)));
  if (part === 'peak') words.fill(within(value * 32768, 0, 0x7fffffff), 6, 8);
  else {
    words.fill(within(1000 * 10 ** (value / -10), 1, 65534), 0, 2);
    words.fill(within(2500 * 10 ** (value / -10), 1, 65534), 2, 4);
  }
  return words.map((word) => ` ${(word >>> 0).toString(16).toUpperCase().padStart(8, '0')}`).join('');
}
