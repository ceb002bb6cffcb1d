import { MessageChannel } from 'node:worker_threads';
import { expose, wrap, type Endpoint } from 'comlink';
import { describe, expect, onTestFinished, test } from 'vitest';
import { diagnoseConfig } from '../../src/config/diagnose.js';
import { keepErrorsAcrossThreads } from '../../src/hosts/browser/errors.js';
import { wantedLocales } from '../../src/i18n/locales.js';
import { msg, sentences } from '../../src/i18n/message.js';
import { createTranslator, type Catalogue } from '../../src/i18n/translator.js';
import { fileError } from '../../src/platform/file-errors.js';
import { ChardError, reasonOf } from '../../src/util/errors.js';
import { suggestion } from '../../src/util/nearest.js';

const TRACKS = '{count, plural, one {# track} other {# tracks}}';
const inLanguage = (locale: string, translations: Catalogue) => createTranslator([{ locale, translations }]);

test.each([
  [
    ['de-AT', 'fr'],
    ['de-AT', 'de', 'fr'],
  ],
  [['zh-hant-tw'], ['zh-Hant-TW', 'zh-Hant', 'zh']],
  [['de', 'en-GB', 'fr'], ['de']],
  [['en-US', 'de'], []],
  [['de_DE@euro', 'pl'], ['pl']],
])('the languages %j are looked up as %j', (languages, wanted) => expect(wantedLocales(languages)).toEqual(wanted));

describe('a translator', () => {
  test('uses the plurals and numbers of the translation', () => {
    const { t } = inLanguage('pl', { [TRACKS]: '{count, plural, one {# utwór} few {# utwory} other {# utworów}}' });
    expect([1, 3, 12_345].map((count) => t(TRACKS, { count }))).toEqual(['1 utwór', '3 utwory', '12\u00a0345 utworów']);
  });

  test.each([undefined, '', '{count, plural, one {# piste}', '{nombre} pistes', 3])(
    'stays wholly English when the translation is %j',
    (translation) => {
      const { t } = inLanguage('fr', { [TRACKS]: translation as string });
      expect([0, 1200].map((count) => t(TRACKS, { count }))).toEqual(['0 tracks', '1,200 tracks']);
    },
  );

  test('takes each phrase from the first catalogue that has it, and names the one that has them all', () => {
    const { t, localeOf } = createTranslator([
      { locale: 'de-AT', translations: { January: 'Jänner', May: '{' } },
      { locale: 'de', translations: { January: 'Januar', May: 'Mai', June: 'Juni' } },
    ]);
    expect(['January', 'May', 'July', 'constructor'].map((month) => t(month))).toEqual([
      'Jänner',
      'Mai',
      'July',
      'constructor',
    ]);
    expect([localeOf(['January', 'June']), localeOf(['January', 'July'])]).toEqual(['de', 'en']);
  });

  test('translates what is nested, also after a message was stored', () => {
    const message = sentences(msg('unknown', 'No field {name}.', { name: 'yaer' }), suggestion('yaer', ['year']));
    const { translate } = inLanguage('de', { 'Did you mean {name}?': 'Meinten Sie {name}?' });
    expect(message).toMatchObject({ code: 'unknown', message: 'No field yaer. Did you mean year?' });
    expect(translate(JSON.parse(JSON.stringify(message)))).toBe('No field yaer. Meinten Sie year?');
  });

  test('shows the English of a message whose phrase does not fit its values', () => {
    expect(createTranslator().translate({ phrase: '{lost} is gone', message: 'It is gone' })).toBe('It is gone');
  });

  test('looks a plain string up only when asked to, and not as ICU', () => {
    const { translate, translatePlain } = inLanguage('de', { 'Adds %the{}.': 'Bringt %the{}.' });
    expect([translate('Adds %the{}.'), translatePlain('Adds %the{}.')]).toEqual(['Adds %the{}.', 'Bringt %the{}.']);
  });

  test('moves elements with their words, and takes no tag from a value or a broken translation', () => {
    const values = { name: '<b>', link: (parts: unknown[]) => ({ parts }) };
    const words = (translation: string) =>
      inLanguage('de', { '<link>Open</link> {name}': translation }).rich('<link>Open</link> {name}', values);
    expect(words('{name} <link>öffnen</link>')).toEqual(['<b> ', { parts: ['öffnen'] }]);
    expect(words('<script>öffnen</script>')).toEqual([{ parts: ['Open'] }, ' <b>']);
  });

  test("translates a config's mistake, down to its parts", () => {
    const { translate } = inLanguage('de', {
      '{key} must be yes or no, not {found}.': '{key} muss yes oder no sein, nicht {found}.',
      'a list': 'eine Liste',
    });
    const [found] = diagnoseConfig('id3v23: [1]');
    expect([found!.code, translate(found!)]).toEqual(['bad-option', 'id3v23 muss yes oder no sein, nicht eine Liste.']);
  });
});

test('an error crosses between threads with its name, code, phrase and values', async () => {
  keepErrorsAcrossThreads();
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const errors = [fileError('missing', 'a.mp3'), new RangeError('Too far.')];
  const api = { fail: (n: number) => Promise.reject(errors[n]) };
  expose(api, port1 as unknown as Endpoint);
  const remote = wrap<typeof api>(port2 as unknown as Endpoint);

  const caught: unknown = await remote.fail(0).catch((cause: unknown) => cause);
  expect(caught).toBeInstanceOf(ChardError);
  expect(caught).toMatchObject({ name: 'FileError', ...reasonOf(errors[0]) });
  await expect(remote.fail(1)).rejects.toMatchObject({ name: 'RangeError', message: 'Too far.' });
});
