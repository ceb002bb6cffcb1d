import { IntlMessageFormat } from 'intl-messageformat';

const formats = new Map<string, IntlMessageFormat>();

/** Fills an ICU phrase. `textOf` words a value that is itself a message. */
export function formatPhrase<Nested extends object>(
  locale: string,
  phrase: string,
  values: Readonly<Record<string, string | number | Nested | readonly Nested[]>> | undefined,
  textOf: (nested: Nested) => string,
): string {
  if (!/[{']/.test(phrase)) return phrase;
  const key = `${locale} ${phrase}`;
  const format = formats.get(key) ?? new IntlMessageFormat(phrase, locale, undefined, { ignoreTag: true });
  formats.set(key, format);
  const plain = Object.entries(values ?? {}).map(([name, value]): [string, string | number] => [
    name,
    typeof value === 'object' ? ([value].flat() as Nested[]).map(textOf).join(' ') : value,
  ]);
  return String(format.format(Object.fromEntries(plain)));
}
