import { IntlMessageFormat } from 'intl-messageformat';

/** By locale, then phrase. Phrases with tags are apart, since `<` is plain text in the others. */
const formats = { plain: new Map<string, Formats>(), tagged: new Map<string, Formats>() };
type Formats = Map<string, IntlMessageFormat>;

function compile(kind: keyof typeof formats, locale: string, phrase: string): IntlMessageFormat {
  let known = formats[kind].get(locale);
  if (!known) formats[kind].set(locale, (known = new Map() as Formats));
  let format = known.get(phrase);
  if (!format) {
    format = new IntlMessageFormat(phrase, locale, undefined, { ignoreTag: kind === 'plain' });
    known.set(phrase, format);
  }
  return format;
}

/** Fills an ICU phrase. `textOf` words a value that is itself a message. */
export function formatPhrase<Nested extends object>(
  locale: string,
  phrase: string,
  values: Readonly<Record<string, string | number | Nested | readonly Nested[]>> | undefined,
  textOf: (nested: Nested) => string,
): string {
  if (!/[{']/.test(phrase)) return phrase;
  const plain: Record<string, string | number> = {};
  for (const name in values) {
    const value = values[name]!;
    plain[name] = typeof value === 'object' && value ? ([value].flat() as Nested[]).map(textOf).join(' ') : value;
  }
  return String(compile('plain', locale, phrase).format(plain));
}

/** A value may be an element. For each `<tag>` there is a function, which wraps what the tag holds. */
export type RichValues<Element> = Readonly<
  Record<string, string | number | Element | ((parts: (string | Element)[]) => Element)>
>;

/** Fills an ICU phrase that has tags or elements in it. */
export function formatParts<Element>(
  locale: string,
  phrase: string,
  values: RichValues<Element>,
): (string | Element)[] {
  const parts = compile('tagged', locale, phrase).format<Element>(values);
  return Array.isArray(parts) ? parts : [parts];
}
