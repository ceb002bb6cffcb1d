/**
 * The catalogues to look in for a user's languages, best first: `de-AT, fr` gives `de-AT, de, fr`. English ends the
 * list, since every phrase has it.
 */
export function wantedLocales(languages: readonly string[]): string[] {
  const wanted = new Set<string>();
  for (const language of languages) {
    const parts = subtagsOf(language);
    if (parts[0] === 'en') break;
    for (let length = parts.length; length > 0; length--) wanted.add(parts.slice(0, length).join('-'));
  }
  return [...wanted];
}

function subtagsOf(language: string): string[] {
  try {
    return new Intl.Locale(language).baseName.split('-');
  } catch {
    // Some systems report a name such as `C` or `de_DE@euro`.
    return [];
  }
}
