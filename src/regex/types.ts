import type { Message } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

/** A pattern or replacement that Python would refuse, or a search that ran too long. */
export class RegexError extends ChardError {
  override name = 'RegexError';

  /** @param position Where in the pattern, in UTF-16 units; none when the fault is not at one place. */
  constructor(
    message: Message,
    readonly position?: number,
  ) {
    super(message);
  }
}

export interface RegexOptions {
  ignoreCase?: boolean;
}

export interface Match {
  /** In UTF-16 units. */
  start: number;
  end: number;
  /** The whole match, then each group; `undefined` for a group that took no part. */
  groups: (string | undefined)[];
  named: Record<string, string | undefined>;
}

/**
 * A regular expression with Python's syntax and meaning. A call that runs away throws a RegexError, and so do many
 * slow calls in a row.
 */
export interface Regex {
  readonly pattern: string;
  /** Text that every match holds, letter case aside. It may be empty. */
  readonly requiredText: string;
  /** Whether `search` would find something. */
  test(text: string): boolean;
  search(text: string): Match | undefined;
  /** At the start of the text only. */
  match(text: string): Match | undefined;
  fullMatch(text: string): Match | undefined;
  /** As `re.sub(pattern, replacement, text)`: a string may hold `\1`, `\g<name>` and `\n`. */
  sub(replacement: string | ((match: Match) => string), text: string, count?: number): string;
  /** Throws the RegexError that `sub` would for this replacement. */
  checkReplacement(replacement: string): void;
}
