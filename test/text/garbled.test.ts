import { expect, it } from 'vitest';
import { codePageChoices, codePageNamed } from '../../src/text/code-page-names.js';
import { decodeIn } from '../../src/text/code-pages.js';
import { mendGarbled } from '../../src/text/garbled.js';
import { otherReadings } from '../../src/text/readings.js';
import { misread } from './misread.js';

const mended = (...texts: string[]) => {
  const mends = mendGarbled(texts);
  return texts.map((text) => (mends.get(text)?.sure ? mends.get(text)!.text : mends.has(text) ? 'unsure' : text));
};

it.each([
  ['windows-1251 koi8-r ibm866 iso-8859-5 utf-8', 'Зелёный трамвай|Я|Письмо из Ялты|ПОСЛЕДНИЙ СНЕГ|Live в Москве'],
  ['windows-1251 koi8-u', 'Її пісня|Ґанок|Червоні вітрила|Є надія'],
  ['windows-1251', 'Љубав и ђурђевак|Јесен у мом граду|Ноћ'],
  ['windows-1253 iso-8859-7 utf-8', 'Άσπρο καράβι|Το φεγγάρι|ΘΑΛΑΣΣΑ|Ένας δρόμος'],
  ['windows-1250 iso-8859-2', 'Zielone wzgórza|Śnieg i mgła|Ostatnia podróż|Więcej słów'],
  ['windows-1250 iso-8859-2', 'Černá řeka|Půlnoční vlak|Šťastný člověk|Bílý dům|Déšť|TĚŽKO'],
  ['windows-1250', 'Őszi eső|Gyűrű|Az első szerelem|Kék erdő'],
  ['windows-1250', 'Noćni vlak|Čekaj me|Među zvijezdama|Kuća na moru'],
  ['windows-1254', 'Yağmurlu akşam|İstanbul ışıkları|Kırmızı gül'],
  ['windows-1257', 'Rudens vėjas|Žvaigždžių šviesa|Mūsų gatvė|Ąžuolas'],
  ['windows-1255', 'שיר של בוקר|הדרך הביתה|ים'],
  ['windows-1256', 'ليلة القمر|طريق البحر|حبيبي'],
  ['windows-874', 'ความรัก|คืนนี้|ทะเลสีดำ'],
  ['gbk utf-8', '雨后的小巷|谢谢|第3个秋天|海'],
  ['big5 gbk', '雨後的小巷|最後一班車|許願|溫柔的風'],
  ['shift_jis euc-jp utf-8', '雨の日曜日|ソーダ水|表参道|きみのうた'],
  ['euc-kr utf-8', '비 오는 날|첫눈|똠방각하|너의 목소리'],
])('mends an album in %s: %s', (codePages, album) => {
  const titles = album.split('|');
  for (const codePage of codePages.split(' ')) {
    const garbled = titles.map((title) => misread(title, codePage));
    expect(mended(...garbled), codePage).toEqual(titles);
    const byWindows = garbled.map((text) => decodeIn('windows-1252', Buffer.from(text, 'latin1')));
    expect(mended(...byWindows), `${codePage} through 1252`).toEqual(titles);
  }
});

const RIGHT =
  `Mötley Möwe|Þú ert sólin|Ágætis dagur|Við tvö|Coração não|À beira-mar|Où êtes-vous ?|L’été à Sète|Cœur brisé|Ærø
|Blåbær på øya|Ääni yössä|Öö|Größe|¿Qué será?|¡Olé!|Così è|ÅÄÖ|Æ|Ø|µ-Zoo|Alien³|E=MC²|Nº 5|9½ Days|£5 Note|Ann × Lee|†††|«Été»
|CAFÉ®|Fuß…|Queensrÿde|Hüskÿ Dü|Zoë|Føroyar í náðum|Šíp|Группа Север|Её|Ні|東京夜行|KoЯm|Żółć|SÃO JOÃO|MAÇÃ VERDE|IRMÃ|Ñu|§ 12|°C-ube
|Ça|À|É|Él|Ég á þig|ÞÚ|Über Äpfel|Tiësta|Ólöf|¥€$|Déjà vu|Straße 1|Âme|Île|Été|Ès|Año|Så|Þrír|Ýr|Ìle|Crème brûlée|© 1999|°°°|Ô|Åå`.split(
    /\n?\|/,
  );

it('leaves right text alone, one at a time and all together', () => {
  expect(RIGHT.flatMap((text) => mended(text))).toEqual(RIGHT);
  expect(mended(...RIGHT)).toEqual(RIGHT);
});

it('passes over a right title in a garbled album, and tells two code pages in one folder apart', () => {
  const [russian, japanese] = [misread('Письмо из Ялты', 'windows-1251'), misread('雨の日曜日', 'shift_jis')];
  expect(mended(russian, 'Café Noël', japanese, 'BjÃ¶rn')).toEqual([
    'Письмо из Ялты',
    'Café Noël',
    '雨の日曜日',
    'Björn',
  ]);
});

it.each([
  [misread(misread('Émile à Zürich', 'utf-8'), 'utf-8'), 'Émile à Zürich'],
  ['DonÃ¢â‚¬â„¢t', 'Don’t'],
  ['Donâ€™t', 'Don’t'],
  ['Don\x92t \x96 Stop', 'Don’t – Stop'],
  ['C\x9cur brisé', 'Cœur brisé'],
  ['VoilÃ', 'Voilà'],
  ['DÃ©jÃ  vu', 'Déjà vu'],
  ['BeyoncÃ© – Été', 'Beyoncé – Été'],
  ['РџСЂРёРІРµС‚', 'Привет'],
  ['Caf√©', 'Café'],
  ['Bjцrn', 'unsure'],
  ['AMANHÃ…', 'unsure'],
])('reads %j as %s', (garbled, right) => {
  expect(mended(garbled)).toEqual([right]);
});

it('drops half a character where ID3v1 cut the text', () => {
  const cut = (text: string, codePage: string): string => misread(text, codePage).slice(0, 30);
  expect(mended(cut('1我们一起走过的那些美好的日子里', 'gbk'))).toEqual(['1我们一起走过的那些美好的日子']);
  expect(mended(cut('Последняя электричка', 'utf-8'))).toEqual(['Последняя элект']);
});

it('is sure of one doubtful word only with other evidence', () => {
  const garbled = misread('Večer', 'windows-1250');
  expect(mendGarbled([garbled]).get(garbled)?.sure).toBeFalsy();
  const evidence = { isKnown: (text: string) => text === 'Večer', codePages: new Set(['windows-1250']) };
  expect(mendGarbled([garbled], evidence).get(garbled)).toMatchObject({ text: 'Večer', sure: true });
});

it('knows the Korean syllables that Windows added', () => {
  expect(decodeIn('euc-kr', Uint8Array.of(0x81, 0x41, 0x41, 0xb0, 0xa1, 0x8c, 0x63, 0xc6, 0x52))).toBe('갂A가똠힣');
});

it('takes a code page by any usual name, and has a name for each that it guesses', () => {
  const names = ['CP1251', '1251', 'Shift-JIS', 'cp932', 'euc_kr', 'UTF8', 'cp866'].map(
    (name) => codePageNamed(name).name,
  );
  expect(names).toEqual(['windows-1251', 'windows-1251', 'shift_jis', 'shift_jis', 'euc-kr', 'utf-8', 'ibm866']);
  expect(() => codePageNamed('klingon')).toThrow(/no code page "klingon".*koi8-r/);
  const offered = codePageChoices().map(({ name }) => name);
  expect(otherReadings().filter(({ codePage }) => !offered.includes(codePage))).toEqual([]);
});
