import { formatPhrase } from './format.js';
import type { MessageValues, Text } from './message.js';

/** Translations by their English phrase. */
export type Catalogue = Readonly<Record<string, string>>;

export interface Translator {
  readonly locale: string;
  t(phrase: string, values?: MessageValues): string;
  translate(text: Text): string;
}

/** A phrase whose translation is missing or broken stays English, with English plurals. */
export function createTranslator(locale = 'en', catalogue: Catalogue = {}): Translator {
  function t(phrase: string, values?: MessageValues): string {
    try {
      if (Object.hasOwn(catalogue, phrase)) return formatPhrase(locale, catalogue[phrase]!, values, translate);
    } catch {
      // Shown in English below.
    }
    return formatPhrase('en', phrase, values, translate);
  }
  function translate(text: Text): string {
    if (typeof text === 'string') return text;
    return text.phrase === undefined ? text.message : t(text.phrase, text.values);
  }
  return { locale, t, translate };
}
