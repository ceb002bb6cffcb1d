import { parse, TYPE } from '@formatjs/icu-messageformat-parser';

const MARKED = Object.fromEntries([...'aeiouAEIOU'].map((vowel, n) => [vowel, 'áéíóúÁÉÍÓÚ'[n]]));

/**
 * Puts an accent on each vowel, so that text which was not translated stands out.
 * @param {string} text
 */
export const accented = (text) => text.replace(/[aeiou]/gi, (vowel) => MARKED[vowel]);

function pseudoPhrase(phrase, kind) {
  // A call of a template function, such as %the{text}, is code.
  if (kind === 'plain')
    return phrase.replace(/%\w+\{[^}]*\}|[^%]+/g, (part) => (part[0] === '%' ? part : accented(part)));
  let result = phrase;
  const visit = (elements) => {
    for (const { type, location, children, options = {} } of elements) {
      const [start, end] = [location.start.offset, location.end.offset];
      if (type === TYPE.literal)
        result = result.slice(0, start) + accented(result.slice(start, end)) + result.slice(end);
      else visit(children ?? Object.values(options).flatMap((option) => option.value));
    }
  };
  visit(parse(phrase, { ignoreTag: kind !== 'rich', captureLocation: true }));
  return result;
}

/**
 * A catalogue of every phrase in accented English.
 * @param {Map<string, string>} phrases
 */
export const pseudoCatalogue = (phrases) =>
  Object.fromEntries([...phrases].map(([phrase, kind]) => [phrase, pseudoPhrase(phrase, kind)]));
