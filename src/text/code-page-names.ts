import { msg, type Message } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

export interface CodePageChoice {
  name: string;
  label: Message;
}

/** What a user can pick from, by script. */
export const codePageChoices = (): CodePageChoice[] =>
  Object.entries({
    'utf-8': msg('code-page', 'Unicode (UTF-8)'),
    'windows-1251': msg('code-page', 'Cyrillic (Windows-1251)'),
    'koi8-r': msg('code-page', 'Cyrillic (KOI8-R)'),
    'koi8-u': msg('code-page', 'Cyrillic (KOI8-U)'),
    ibm866: msg('code-page', 'Cyrillic (DOS 866)'),
    'iso-8859-5': msg('code-page', 'Cyrillic (ISO 8859-5)'),
    'windows-1253': msg('code-page', 'Greek (Windows-1253)'),
    'iso-8859-7': msg('code-page', 'Greek (ISO 8859-7)'),
    'windows-1250': msg('code-page', 'Central European (Windows-1250)'),
    'iso-8859-2': msg('code-page', 'Central European (ISO 8859-2)'),
    'windows-1254': msg('code-page', 'Turkish (Windows-1254)'),
    'windows-1257': msg('code-page', 'Baltic (Windows-1257)'),
    'windows-1252': msg('code-page', 'Western (Windows-1252)'),
    cp437: msg('code-page', 'Western (DOS 437)'),
    cp850: msg('code-page', 'Western (DOS 850)'),
    macintosh: msg('code-page', 'Western (Mac Roman)'),
    gbk: msg('code-page', 'Simplified Chinese (GBK)'),
    big5: msg('code-page', 'Traditional Chinese (Big5)'),
    shift_jis: msg('code-page', 'Japanese (Shift JIS)'),
    'euc-jp': msg('code-page', 'Japanese (EUC-JP)'),
    'euc-kr': msg('code-page', 'Korean (EUC-KR)'),
    'windows-1255': msg('code-page', 'Hebrew (Windows-1255)'),
    'windows-1256': msg('code-page', 'Arabic (Windows-1256)'),
    'windows-874': msg('code-page', 'Thai (Windows-874)'),
    'windows-1258': msg('code-page', 'Vietnamese (Windows-1258)'),
  }).map(([name, label]) => ({ name, label }));

const OTHER_NAMES: Readonly<Record<string, string>> = {
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  sjis: 'shift_jis',
  gb2312: 'gbk',
  gb18030: 'gbk',
  uhc: 'euc-kr',
  koi8: 'koi8-r',
  latin1: 'windows-1252',
  iso88591: 'windows-1252',
  latin2: 'iso-8859-2',
  iso88599: 'windows-1254',
  iso88598: 'windows-1255',
  tis620: 'windows-874',
  macroman: 'macintosh',
};

const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]|^(?:windows|win|cp|ibm|dos)/g, '');

/** By any usual name: `cp1251`, `Windows-1251` or `1251`. Throws for another. */
export function codePageNamed(typed: string): CodePageChoice {
  const choices = codePageChoices();
  const wanted = bare(typed.trim());
  const choice = choices.find(({ name }) => bare(name) === wanted || name === OTHER_NAMES[wanted]);
  if (choice) return choice;
  throw new ChardError(
    msg('unknown-code-page', 'There is no code page "{name}". The code pages are: {names}.', {
      name: typed,
      names: choices.map(({ name }) => name).join(', '),
    }),
  );
}
