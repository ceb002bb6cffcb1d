import { msg, type Message } from '../i18n/message.js';
import { RegexError } from './types.js';

const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '\\': 92 };
const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };

/** Reads a pattern or a replacement from left to right. */
export class Scanner {
  at = 0;

  constructor(
    readonly text: string,
    private readonly what: 'pattern' | 'replacement',
  ) {}

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.at);
  }

  skip(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.at += text.length;
    return seen;
  }

  /** `pattern` must be sticky. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  character(): string {
    const character = String.fromCodePoint(this.text.codePointAt(this.at)!);
    this.at += character.length;
    return character;
  }

  /** After a backslash: the code point that it stands for. `octal` says which digits make a number here. */
  escaped(octal: RegExp): number {
    const start = this.at - 1;
    if (this.atEnd) this.fail(msg('last-backslash', 'it ends with a backslash'), start);
    const digits = this.take(octal)?.[0];
    if (digits)
      return parseInt(digits, 8) <= 0xff
        ? parseInt(digits, 8)
        : this.fail(msg('bad-octal', '\\{digits} is over \\377', { digits }), start);
    const letter = this.character();
    const length = HEX_DIGITS[letter];
    if (length) {
      const hex = this.text.slice(this.at, (this.at += length));
      if (hex.length === length && /^[\da-f]+$/i.test(hex) && parseInt(hex, 16) <= 0x10ffff) return parseInt(hex, 16);
      this.fail(
        msg('bad-hex', '\\{letter} must be followed by the {length} hexadecimal digits of a character', {
          letter,
          length,
        }),
        start,
      );
    }
    if (letter === 'N')
      this.fail(msg('named-character', 'characters cannot be given by name; write the character or \\uXXXX'), start);
    if (!(letter in SIMPLE_ESCAPES) && /[a-z\d]/i.test(letter)) this.fail(badEscape(`\\${letter}`), start);
    return SIMPLE_ESCAPES[letter] ?? letter.codePointAt(0)!;
  }

  fail(reason: Message, position: number): never {
    const text = excerpt(this.text);
    throw new RegexError(
      this.what === 'pattern'
        ? msg('bad-regex', '{text} is not a valid regular expression: {reason}.', { text, reason })
        : msg('bad-replacement', '{text} is not a valid replacement: {reason}.', { text, reason }),
      position,
    );
  }
}

export const badEscape = (escape: string): Message => msg('bad-escape', '{escape} means nothing here', { escape });

export const excerpt = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
