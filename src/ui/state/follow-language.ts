import { effect, signal } from '@preact/signals';
import type { LanguageService } from '../../hosts/browser/services/language.js';
import { wantedLocales } from '../../i18n/locales.js';
import { createTranslator, type Catalogue, type LocalCatalogue } from '../../i18n/translator.js';
import { locale, translator } from './language.js';
import { generation, revision, service, status } from './worker.js';

const OWN = import.meta.glob<Catalogue>('../catalogues/*.json', { import: 'default' });

const languageService = service<LanguageService>('language');

async function loadOwn(locales: readonly string[]): Promise<LocalCatalogue[]> {
  const loading = locales.map(async (locale) => {
    // One that cannot be fetched leaves its phrases in English.
    const translations = await OWN[`../catalogues/${locale}.json`]?.().catch(() => undefined);
    return translations ? [{ locale, translations }] : [];
  });
  return (await Promise.all(loading)).flat();
}

/** Keeps the page in the browser's language, from Chard's own catalogues and those of the open folder's plugins. */
export function followLanguage(): void {
  const wanted = signal(wantedLocales(navigator.languages));
  const own = signal<LocalCatalogue[]>([]);
  const fromPlugins = signal<LocalCatalogue[]>([]);
  addEventListener('languagechange', () => (wanted.value = wantedLocales(navigator.languages)));

  effect(() => {
    const locales = wanted.value;
    if (locales.length === 0) return;
    void loadOwn(locales).then((loaded) => wanted.value === locales && (own.value = loaded));
  });

  effect(() => {
    if (wanted.value.length === 0) return;
    if (status.value !== 'open') return void (fromPlugins.value = []);
    // A new config moves the revision on.
    void [generation.value, revision.value];
    languageService.catalogues(wanted.value).then(
      (changed) => changed && status.value === 'open' && (fromPlugins.value = changed),
      // The folder has closed meanwhile.
      () => undefined,
    );
  });

  effect(() => {
    const all = [...own.value, ...fromPlugins.value];
    translator.value = createTranslator(wanted.value.flatMap((tag) => all.filter(({ locale }) => locale === tag)));
  });

  effect(() => void (document.documentElement.lang = locale.value));
}
