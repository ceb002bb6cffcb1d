import { IntlMessageFormat } from 'intl-messageformat';
import { msg } from '../../i18n/message.js';
import type { LocalCatalogue } from '../../i18n/translator.js';
import { ChardError, reasonOf } from '../../util/errors.js';

export interface PluginCatalogue extends LocalCatalogue {
  plugin: string;
}

/** Gives a plain copy. A mistake found here would otherwise show only as English, and only in that language. */
export function checkCatalogue(plugin: string, given: unknown, translations: unknown): PluginCatalogue {
  const locale = canonicalLocale(given);
  if (typeof translations !== 'object' || !translations || Symbol.iterator in translations) {
    throw new ChardError(
      msg('bad-catalogue', 'its catalogue for {locale} must be an object of translations by English phrase', {
        locale,
      }),
    );
  }
  const entries = Object.entries(translations).map(([phrase, translation]: [string, unknown]) => {
    try {
      return [phrase, checkTranslation(phrase, translation, locale)] as const;
    } catch (cause) {
      const reason = reasonOf(cause);
      throw new ChardError(
        msg('bad-translation', 'its {locale} translation of "{phrase}" is wrong: {reason}', { locale, phrase, reason }),
      );
    }
  });
  return { plugin, locale, translations: Object.fromEntries(entries) };
}

function canonicalLocale(locale: unknown): string {
  try {
    return new Intl.Locale(locale as string).toString();
  } catch (cause) {
    throw new ChardError(
      msg('bad-locale', '"{locale}" is not a language tag, such as de or pt-BR', { locale: String(locale) }),
      { cause },
    );
  }
}

function checkTranslation(phrase: string, translation: unknown, locale: string): string {
  if (typeof translation !== 'string') throw new ChardError(msg('not-text', 'it must be text'));
  const known = valuesOfPhrase(phrase);
  if (!known) return translation;
  const name = valueNames(parse(translation, locale)).find((name) => !known.includes(name));
  if (name === undefined) return translation;
  throw new ChardError(msg('unknown-value', 'the English has no value called {name}', { name }));
}

/** `undefined` for plain text that is not ICU, such as a description with `%match{a,b}` in it. */
function valuesOfPhrase(phrase: string): string[] | undefined {
  try {
    return valueNames(parse(phrase, 'en'));
  } catch {
    return undefined;
  }
}

type Elements = ReturnType<IntlMessageFormat['getAst']>;

const parse = (phrase: string, locale: string): Elements =>
  new IntlMessageFormat(phrase, locale, undefined, { ignoreTag: true }).getAst();

const LITERAL = 0;

function valueNames(elements: Elements): string[] {
  return elements.flatMap((element) => [
    ...('value' in element && Number(element.type) !== LITERAL ? [element.value] : []),
    ...('options' in element ? Object.values(element.options).flatMap(({ value }) => valueNames(value)) : []),
  ]);
}
