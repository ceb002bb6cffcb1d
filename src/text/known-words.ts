import { isAscii } from '../util/ascii.js';
import { bytesBehind } from './misread.js';

const isBeyondWestern = (text: string): boolean => !isAscii(text) && bytesBehind(text) === undefined;

/** Only the words that Windows-1252 cannot spell: no misreading made those. */
const tellingWords = (text: string): string[] =>
  isBeyondWestern(text)
    ? (
        text
          .normalize()
          .toLowerCase()
          .match(/[\p{L}\p{M}]+/gu) ?? []
      ).filter(isBeyondWestern)
    : [];

/** The words that a library is known to hold, as evidence for a reading of garbled text. */
export class KnownWords {
  private readonly texts = new Set<string>();
  private words: Set<string> | undefined;

  get isEmpty(): boolean {
    return this.texts.size === 0;
  }

  learn(text: string): void {
    if (!isBeyondWestern(text)) return;
    this.texts.add(text);
    this.words = undefined;
  }

  /** A word of a letter or two proves nothing, unless they are Chinese, Japanese or Korean. */
  has(text: string): boolean {
    const words = tellingWords(text);
    if (!words.some((word) => word.length > 2 || (word.length === 2 && word >= '\u3040'))) return false;
    if (!this.words) {
      this.words = new Set();
      for (const known of this.texts) for (const word of tellingWords(known)) this.words.add(word);
    }
    return words.every((word) => this.words!.has(word));
  }
}
