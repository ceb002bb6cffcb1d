import { formatParts, formatPhrase, type RichValues } from './format.js';
import type { MessageValues, Text } from './message.js';

/** Translations by their English phrase. */
export type Catalogue = Readonly<Record<string, string>>;

export interface LocalCatalogue {
  /** A BCP 47 tag, such as `pt-BR`. */
  locale: string;
  translations: Catalogue;
}

export interface Translator {
  t(phrase: string, values?: MessageValues): string;
  rich<Element>(phrase: string, values: RichValues<Element>): (string | Element)[];
  translate(text: Text): string;
  /** As `translate`, but a plain string is looked up too, and its translation is not ICU. For what plugins say. */
  translatePlain(text: Text): string;
  /** The first language that has all of these phrases. */
  localeOf(phrases: readonly string[]): string;
}

function lookUp({ translations }: LocalCatalogue, phrase: string): string | undefined {
  const translation: unknown = Object.hasOwn(translations, phrase) && translations[phrase];
  return translation && typeof translation === 'string' ? translation : undefined;
}

/**
 * Takes each phrase from the first catalogue whose translation is there and works. With none it stays English, and so
 * do its plurals and numbers.
 */
export function createTranslator(catalogues: readonly LocalCatalogue[] = []): Translator {
  function worded<Result>(phrase: string, format: (locale: string, phrase: string) => Result): Result {
    for (const catalogue of catalogues) {
      const translation = lookUp(catalogue, phrase);
      try {
        if (translation) return format(catalogue.locale, translation);
      } catch {
        // A broken translation counts as a missing one.
      }
    }
    return format('en', phrase);
  }

  const t: Translator['t'] = (phrase, values) =>
    worded(phrase, (locale, text) => formatPhrase(locale, text, values, translate));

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
    t,
    rich: (phrase, values) => worded(phrase, (locale, text) => formatParts(locale, text, values)),
    translate,
    translatePlain: (text) => (typeof text === 'string' ? worded(text, (_, found) => found) : translate(text)),
    localeOf: (phrases) =>
      catalogues.find((catalogue) => phrases.every((phrase) => lookUp(catalogue, phrase)))?.locale ?? 'en',
  };
}
