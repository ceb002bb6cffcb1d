import { msg, toMessage, type Message, type MessageValues, type Text } from '../i18n/message.js';

/** A failure whose message is meant for the user: hosts show it as it is, with no stack trace. */
export class ChardError extends Error implements Message {
  override name = 'ChardError';
  readonly code: string;
  readonly phrase: string;
  readonly values?: MessageValues;

  constructor(reason: Message, options?: ErrorOptions) {
    const { code, phrase, values, message } = toMessage(reason);
    super(message, options);
    this.code = code;
    this.phrase = phrase;
    this.values = values;
  }
}

/** Why something failed, as plain data that keeps a ChardError's code and values. */
export const reasonOf = (cause: unknown): Message => toMessage(cause instanceof ChardError ? cause : messageOf(cause));

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** `path: reason`, with the reason's code. */
export const about = (path: string, reason: Message): Message => ({
  ...msg('about', '{path}: {reason}', { path, reason }),
  code: reason.code,
});

/** Names the file, unless the message does. */
export function locate({ path, ...text }: Exclude<Text, string> & { path?: string }): Message {
  const reason = toMessage(text);
  // eslint-disable-next-line no-restricted-syntax -- a path reads the same in every language
  return path && !reason.message.includes(path) ? about(path, reason) : reason;
}

/** `locate`, in English. */
export const withPath = (problem: { path?: string; message: string }): string => locate(problem).message;

/** For the package's own arguments, which JavaScript callers can get wrong unseen. */
export function expectArgument(isRight: boolean, name: string, kind: string): void {
  if (!isRight) throw new TypeError(`${name} must be ${kind}.`);
}

/** A mistake in a query, template or config. `from` and `to` count UTF-16 units of the text. */
export interface Diagnostic extends Partial<Message> {
  severity: 'error' | 'warning';
  message: string;
  from: number;
  to: number;
}
