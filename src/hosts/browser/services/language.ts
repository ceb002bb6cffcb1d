import type { LocalCatalogue } from '../../../i18n/translator.js';
import type { Workspace } from '../types.js';

export interface LanguageService {
  /** The plugins' catalogues for these locales, or nothing when the last answer still stands. */
  catalogues(locales: string[]): LocalCatalogue[] | undefined;
}

export default function languageService({ session }: Workspace): LanguageService {
  let last: { all: readonly LocalCatalogue[]; locales: string } | undefined;
  return {
    catalogues(locales) {
      const all = session.plugins.catalogues;
      if (last?.all === all && last.locales === locales.join()) return undefined;
      last = { all, locales: locales.join() };
      return all.filter(({ locale }) => locales.includes(locale));
    },
  };
}
