import { formatPhrase } from './format.js';

/** A nested message is translated too. A list of messages is a run of sentences. */
export type MessageValue = string | number | Message | readonly Message[];
export type MessageValues = Readonly<Record<string, MessageValue>>;

/** Something said to the user. It is plain data, so it can be stored and sent between threads. */
export interface Message<Code extends string = string> {
  /** The reason, for programs: `missing`, `stale-plan`. Logic reads this, never the prose. */
  readonly code: Code;
  /** The English sentence in ICU syntax, which is also its key in a catalogue. */
  readonly phrase: string;
  readonly values?: MessageValues;
  /** The phrase filled in, in English. */
  readonly message: string;
}

/** What can be shown. A plugin or an old history entry may give English alone. */
export type Text = string | (Partial<Message> & Pick<Message, 'message'>);

/** `code` and `phrase` must be literals, so that phrases can be gathered from the source. */
export function msg<Code extends string = string>(
  code: NoInfer<Code>,
  phrase: string,
  values?: MessageValues,
): Message<Code> {
  const message = formatPhrase('en', phrase, values, englishOf);
  return values ? { code, phrase, values, message } : { code, phrase, message };
}

/** Marks text that must stay a string, such as a function's summary. It is not ICU, and is looked up as it is. */
export const plainPhrase = (english: string): string => english;

export const englishOf = (text: Text): string => (typeof text === 'string' ? text : text.message);

/** The message alone, from a text or from anything that carries one, such as an error or a problem. */
export function toMessage(text: Text): Message {
  const {
    code = 'other',
    phrase,
    values,
    message,
  }: Exclude<Text, string> = typeof text === 'string' ? { message: text } : text;
  if (phrase === undefined) return { code, phrase: '{text}', values: { text: message }, message };
  return values ? { code, phrase, values, message } : { code, phrase, message };
}

/** A plugin's plain label as its own phrase, so that a catalogue can translate it, unless ICU would misread it. */
export const asPhrase = (text: Text): Text =>
  typeof text === 'string' && !/[{}]|'['<>]/.test(text) ? { phrase: text, message: text } : text;

/** Each wording once, in order. */
export const distinct = (messages: readonly Message[]): Message[] => [
  ...new Map(messages.map((one) => [one.message, one])).values(),
];

/** Whole sentences in a row, as one message with the code of the first. Those that are missing are left out. */
export function sentences(first: Message, ...more: (Message | undefined | false)[]): Message {
  const text = [first, ...more.filter((next) => !!next)];
  if (text.length === 1) return first;
  return { code: first.code, phrase: '{text}', values: { text }, message: text.map(englishOf).join(' ') };
}
