import { formatParts, formatPhrase, type RichValues } from './format.js';
import type { MessageValues, Text } from './message.js';

/** Translations by their English phrase. */
export type Catalogue = Readonly<Record<string, string>>;

export interface Translator {
  readonly locale: string;
  t(phrase: string, values?: MessageValues): string;
  rich<Element>(phrase: string, values: RichValues<Element>): (string | Element)[];
  translate(text: Text): string;
  /** As `translate`, but a plain string is looked up too, and its translation is not ICU. For what plugins say. */
  translatePlain(text: Text): string;
}

/** A phrase whose translation is missing, empty or broken stays English, with English plurals and numbers. */
export function createTranslator(locale = 'en', catalogue: Catalogue = {}): Translator {
  function lookUp(phrase: string): string | undefined {
    const translation: unknown = Object.hasOwn(catalogue, phrase) && catalogue[phrase];
    return translation && typeof translation === 'string' ? translation : undefined;
  }
  function worded<Result>(phrase: string, format: (locale: string, phrase: string) => Result): Result {
    const translation = lookUp(phrase);
    try {
      if (translation) return format(locale, translation);
    } catch {
      // Shown in English below.
    }
    return format('en', phrase);
  }
  const t: Translator['t'] = (phrase, values) =>
    worded(phrase, (language, text) => formatPhrase(language, text, values, translate));

  function translate(text: Text): string {
    if (typeof text === 'string') return text;
    try {
      return text.phrase === undefined ? text.message : t(text.phrase, text.values);
    } catch {
      // A plugin or a stored entry gave a phrase that does not fit its values.
      return text.message;
    }
  }
  return {
    locale,
    t,
    rich: (phrase, values) => worded(phrase, (language, text) => formatParts(language, text, values)),
    translate,
    translatePlain: (text) => (typeof text === 'string' ? (lookUp(text) ?? text) : translate(text)),
  };
}
