import { IntlMessageFormat } from 'intl-messageformat';
import { msg, type Message } from '../../i18n/message.js';
import type { LocalCatalogue } from '../../i18n/translator.js';
import { ChardError, reasonOf } from '../../util/errors.js';

export interface PluginCatalogue extends LocalCatalogue {
  plugin: string;
}

/** So that a catalogue which is wrong throughout does not bury the other warnings. */
const MOST_WARNINGS = 5;

/** Gives a plain copy of what is right in it. What is wrong is warned of, and stays English. */
export function checkCatalogue(
  given: unknown,
  translations: unknown,
  warn: (warning: Message) => void,
): LocalCatalogue | undefined {
  const locale = canonicalLocale(given);
  if (!locale) {
    warn(msg('bad-locale', '"{locale}" is not a language tag, such as de or pt-BR', { locale: String(given) }));
    return undefined;
  }
  if (typeof translations !== 'object' || !translations || Symbol.iterator in translations) {
    warn(
      msg('bad-catalogue', 'its catalogue for {locale} must be an object of translations by English phrase', {
        locale,
      }),
    );
    return undefined;
  }
  let mistakes = 0;
  const entries = Object.entries(translations).flatMap(([phrase, translation]: [string, unknown]) => {
    try {
      return [[phrase, checkTranslation(phrase, translation, locale)] as const];
    } catch (cause) {
      if (++mistakes <= MOST_WARNINGS) warn(badTranslation(locale, phrase, reasonOf(cause)));
      return [];
    }
  });
  if (mistakes > MOST_WARNINGS) warn(moreBadTranslations(locale, mistakes - MOST_WARNINGS));
  return { locale, translations: Object.fromEntries(entries) };
}

const badTranslation = (locale: string, phrase: string, reason: Message): Message =>
  msg('bad-translation', 'its {locale} translation of "{phrase}" is wrong, and is not used: {reason}', {
    locale,
    phrase,
    reason,
  });

const moreBadTranslations = (locale: string, count: number): Message =>
  msg(
    'more-bad-translations',
    '{count, plural, one {# more of its {locale} translations is wrong} other {# more of its {locale} translations are wrong}}',
    { locale, count },
  );

function canonicalLocale(locale: unknown): string | undefined {
  try {
    return new Intl.Locale(locale as string).toString();
  } catch {
    return undefined;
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
