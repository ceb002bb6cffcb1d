import { parse, TYPE } from '@formatjs/icu-messageformat-parser';

/** The names of a phrase's values and tags. Throws if it is not ICU. Only a `rich` phrase has tags. */
export function placeholdersOf(phrase, kind) {
  const found = { values: new Set(), tags: new Set() };
  const visit = (elements) => {
    for (const element of elements) {
      if (element.type === TYPE.literal || element.type === TYPE.pound) continue;
      found[element.type === TYPE.tag ? 'tags' : 'values'].add(element.value);
      visit(element.children ?? Object.values(element.options ?? {}).flatMap((option) => option.value));
    }
  };
  try {
    visit(parse(phrase, { ignoreTag: kind !== 'rich' }));
  } catch (cause) {
    throw new Error(`This is not valid ICU (${cause.message}): ${phrase}`, { cause });
  }
  return found;
}
