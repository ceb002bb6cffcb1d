import { describe, expect, it } from 'vitest';
import { guessAll, guessFiles } from '../../src/filenames/guess-all.js';
import { isSure } from '../../src/filenames/reasons.js';
import type { Guesses, NamedFile } from '../../src/filenames/types.js';
import { dirname } from '../../src/util/path.js';

/** `disc.track artist/album/year/title`, with `?` after what is unsure. */
function line(found: Guesses): string {
  const show = (field: keyof Guesses): string =>
    `${found[field]?.value ?? ''}${found[field] && !isSure(found[field]) ? '?' : ''}`;
  const number = [show('disc'), show('track')].filter(Boolean).join('.');
  return `${number} ${(['artist', 'album', 'year', 'title'] as const).map(show).join('/')}`.trim();
}

/** The first path is whole, and those after `|` lie beside it. */
function read(paths: string, others: readonly NamedFile[] = [], tags: NamedFile['tags'] = {}): string[] {
  const [first = '', ...beside] = paths.split('|');
  const files = [first, ...beside.map((name) => [dirname(first), name].filter(Boolean).join('/'))];
  return guessFiles([...files.map((path) => ({ path: `${path}.mp3`, tags })), ...others])
    .slice(0, files.length)
    .map(line);
}
const known = (artist: string): NamedFile[] => [{ path: 'kept/1.mp3', tags: { artist, title: 'Song' } }];

describe('an album', () => {
  it.each([
    'Ann Lee/Long Day/01 Dawn|02 Noon',
    'Ann Lee/Long Day/1 Dawn|2 Noon',
    'Ann Lee/Long Day/01.Dawn|02.Noon',
    'Ann Lee/Long Day/01Dawn|02Noon',
    'Ann Lee/Long Day/[01] Dawn|[02] Noon',
    'Ann Lee/Long Day/０１．Dawn|０２．Noon',
    'Ann Lee/Long Day/٠١ Dawn|٠٢ Noon',
    'Ann Lee/Long Day/Track 01 - Dawn|Track 02 - Noon',
    'Ann Lee/Long Day/A1 Dawn|A2 Noon|B1 Dusk',
    'Ann Lee/Long Day/01 01 Dawn|02 02 Noon',
    'Ann Lee/Long Day/Dawn - 01|Noon - 02',
    'Ann Lee/Long Day/01 - Dawn - Ann Lee|02 - Noon - Ann Lee',
    'Ann Lee/Long Day/01 - Long Day - Dawn|02 - Long Day - Noon',
    'Ann Lee/Long Day/Long Day - Ann Lee - 01 - Dawn|Long Day - Ann Lee - 02 - Noon',
    'Ann Lee/Long Day/Ann Lee 01 Dawn|Ann Lee 02 Noon|Ann Lee 03 Dusk',
    'Ann Lee/Long Day/01 Ann Lee Dawn|02 Ann Lee Noon',
    'Ann Lee/Long Day/01-Ann Lee-Dawn|02-Ann Lee-Re-Hash',
    'Ann Lee/Long Day/FLAC/01 Dawn|02 Noon',
    'Ann Lee/Ann Lee-Long Day/01 Dawn|02 Noon',
    'Ann Lee/[Album] Long Day/01 Dawn|02 Noon',
    'Ann Lee - Discography [FLAC]/Albums/Long Day/01 Dawn|02 Noon',
    'Музыка/Rock/A/Ann Lee - Long Day [24-96] (someone)/01. Dawn|02. Noon',
    '/home/bo/Long Day/01. Ann Lee - Dawn|02. Ann Lee - Noon',
    'New Folder (2)/Ann Lee - Long Day - 01 Dawn|Ann Lee - Long Day - 02 Noon',
    'Music/Ann Lee_Long Day_01_Dawn|Ann Lee_Long Day_02_Noon',
    'Music/Ann_Lee-Long_Day-01-Dawn|Ann_Lee-Long_Day-02-Noon',
    'Music/Ann.Lee.-.Long.Day.-.01.-.Dawn',
    'Music/Ann%20Lee%20-%20Long%20Day%20-%2001%20-%20Dawn',
  ])('in %s', (paths) => expect(read(paths)[0]).toBe('1 Ann Lee/Long Day//Dawn'));

  it.each([
    'Ann Lee/Long Day (1999)',
    'Ann Lee/[1999] Long Day',
    'Ann Lee/1999 - Long Day',
    'Ann Lee/1999_Long Day',
    'Ann Lee/Album - 1999 - Long Day',
    'Ann Lee/1999/Long Day',
    'Ann Lee/Long Day - 1999',
    'Ann Lee - 1999 - Long Day',
    'Ann Lee (1999) Long Day',
    'Ann Lee - Long Day 1999 [EAC - FLAC]',
    'Ann Lee - Long Day (1999) Mp3 320kbps [someone]',
    '[1999.05.21] Ann Lee - Long Day [ABCD-1234]',
    'Ann_Lee-Long_Day-(XY123)-WEB-1999-GRP',
  ])('with its year in %s', (folder) => {
    expect(read(`${folder}/01 Dawn|02 Noon`)[0]).toBe('1 Ann Lee/Long Day/1999/Dawn');
  });

  it.each([
    'CD2/01 Dawn|02 Noon',
    '2-01 Dawn|1-01 Noon',
    '201 Dawn|101 Noon',
    '2 01 Dawn|1 01 Noon',
    '2-1 Dawn|2-2 Noon',
  ])('with its disc in %s', (names) => expect(read(`Ann Lee/Long Day/${names}`)[0]).toBe('2.1 Ann Lee/Long Day//Dawn'));
});

it.each([
  'Stand by Me',
  'Re-Hash',
  'Ob-La-Di',
  '99 Lanterns',
  '1984',
  '7-Up',
  'D.A.R.K.',
  'Mr. Salt',
  'Dawn - Again',
  'Dawn - 2011 Remaster',
  'Part II (Live at the BBC)',
])('keeps %s whole', (title) => {
  expect(read(`Ann/Day/03 ${title}|01 Dawn|02 Noon`)[0]).toBe(`3 Ann/Day//${title}`);
  expect(read(`Downloads/Ann - ${title}|Bo - Noon`)[0]).toMatch(`Ann///${title}`);
  expect(read(`Ann/Day/${title}|Dawn|Noon`)[0]).toMatch(`Ann/Day//${title}`);
});

it.each([
  ['Downloads/Ann - Dawn (Official Video) [a1B2c3D4e5F]', 'Ann///Dawn'],
  ['Downloads/K-Nine - Dawn-dQw4x9WgXcZ', 'K-Nine///Dawn'],
  ['Downloads/Ann – Dawn HD 1080', 'Ann///Dawn'],
  ['Downloads/Ann_Lee_-_Dawn_(tunes.net)', 'Ann Lee///Dawn'],
  ['Downloads/Zoe\u0308 - Cafe\u0301', 'Zoë///Café'],
  ['Downloads/Ann - Dawn (1)|Ann - Dawn', 'Ann///Dawn'],
  ['Downloads/50 Pence - In the Pub|01 Bo - Noon', '50 Pence///In the Pub'],
  ['Downloads/311 - Ember|Ann - Dawn|Bo - Noon', '311///Ember'],
  ['Downloads/Bo - 007|Ann - Dawn', 'Bo///007'],
  ['音乐/林小雨－月光', '林小雨///月光'],
  ['VA-Club_Nights-2CD-2004-GRP/201-ann_lee-dawn-grp|101-bo-noon-grp', '2.1 ann lee/Club Nights/2004/dawn'],
  ['Compilations/Summer Hits/01. Ann - Dawn|02. Bo - Noon', '1 Ann/Summer Hits//Dawn'],
  ['Bach/Works/01 Suite No. 5 - I. Largo|02 Suite No. 5 - II. Gigue', '1 Bach/Works//Suite No. 5 - I. Largo'],
  ['iTunes Music/Ann/Unknown Album/03 Dawn', '3 Ann///Dawn'],
  ['Ann/Pop (1997)/01 Dawn|02 Noon', '1 Ann/Pop/1997/Dawn'],
  ['Ann/Day/01 Bo & Ann - Dawn|02 Noon|03 Dusk', '1 Bo & Ann/Day//Dawn'],
  ['Ann/1984/01 Dawn|02 Noon', '1 Ann/1984//Dawn'],
])('reads %s', (paths, expected) => expect(read(paths)[0]).toBe(expected));

it.each([
  ['rips/3fa9c2/track01|track02', '1 ///'],
  ['more/123456/01|02', '1 ///'],
  ['Unknown Artist/Unknown Album (3-14-2006 9-12-01 PM)/01 Track 1', '1 ///'],
  ['Eigene Musik/Neuer Ordner/01 Dawn|02 Noon', '1 ///Dawn'],
  ['Hard Rock/80s/01 Dawn|02 Noon', '1 ///Dawn'],
  ['Dad/Road Trip/Ann - Dawn|Bo - Noon|Cy - Dusk', 'Ann///Dawn'],
])('takes no junk from %s', (paths, expected) => expect(read(paths)[0]).toBe(expected));

it.each([
  ['Ann Lee/Dawn|Noon', 'Ann Lee?///Dawn'],
  ['Long Day/01 Dawn|02 Noon', '1 /Long Day?//Dawn'],
  ['Ann/Day/12 Dawn', '12? Ann/Day//Dawn?'],
  ['Ann/Day/A1 Dawn|B2 Noon', '1? Ann/Day//Dawn?'],
  ['Ann - Day (1999) [Limited Edition]/01 Dawn', '1 Ann/Day [Limited Edition]?/1999/Dawn'],
  ['Bo’s iPod/Day/01 Dawn|02 Noon', '1 Bo’s iPod?/Day?//Dawn'],
  ['Songs/Dawn - Ann|Noon - Ann', 'Ann?///Dawn?'],
  ['Songs/Dawn - Ann (Lyrics)', 'Dawn?///Ann?'],
  ['Songs/Ann - Dawn [Some Channel]', 'Ann///Dawn [Some Channel]?'],
  ['Songs/radio rip', '///radio rip?'],
  ['Recordings/AUD-20190302-WA0001', '///AUD-20190302-WA0001?'],
])('is unsure of %s', (paths, expected) => expect(read(paths)[0]).toBe(expected));

describe('the rest of the library', () => {
  it('shows which part is the artist, and how it is spelt', () => {
    expect(read('Songs/Dawn - Ann Lee', known('Ann Lee'))).toEqual(['Ann Lee///Dawn']);
    expect(read('Ann Lee/Dawn', known('Ann Lee'))).toEqual(['Ann Lee///Dawn']);
    expect(read('Songs/ann_lee-dawn', known('Ann Lee'))).toEqual(['Ann Lee///dawn']);
    expect(read('AC_ID/Day/01 Dawn', known('AC/ID'))).toEqual(['1 AC/ID/Day//Dawn']);
    expect(read('Ann Lee/Dawn - Ann Lee - Day', known('Ann Lee'))).toEqual(['Ann Lee/Day?//Dawn?']);
  });

  it('counts an artist who is sure in another folder', () => {
    expect(read('Ann Lee/Dawn', [{ path: 'Songs/Ann Lee - Noon.mp3', tags: {} }])).toEqual(['Ann Lee///Dawn']);
  });

  it('shows that a folder holds many artists', () => {
    const others = ['Shelf/Bo - Night/01 A.mp3', 'Shelf/Cy - Week/01 B.mp3'].map((path) => ({ path, tags: {} }));
    expect(read('Shelf/Day/01 Dawn|02 Noon', others)[0]).toBe('1 /Day?//Dawn');
  });

  it('doubts an artist above many folders of unnumbered songs', () => {
    const others = ['Dad/Bo/A.mp3', 'Dad/Cy/B.mp3'].map((path) => ({ path, tags: {} }));
    expect(read('Dad/Ann/Dawn|Noon|Dusk', others)[0]).toBe('Dad?/Ann?//Dawn');
  });

  it('doubts the numbers of a playlist', () => {
    const others = [{ path: 'Songs/02 Noon.mp3', tags: { album: 'Night' } }];
    expect(read('Songs/01 Dawn', others, { album: 'Day' })).toEqual(['1? ///Dawn']);
  });

  it('doubts a folder that its tracks’ tags contradict', () => {
    expect(read('Ann/Day (1999)/01 Dawn', [], { album: 'Night' })).toEqual(['1 Ann/Day?/1999?/Dawn']);
  });
});

it('takes a large folder in short steps', () => {
  const rows = Array.from({ length: 3000 }, (_, row) => row);
  const blank = rows.map(() => '');
  let [asked, most] = [0, 0];
  const steps = guessAll({
    folders: new Map([['Downloads', rows]]),
    artists: blank,
    albumArtists: blank,
    albums: blank,
    isWanted: () => true,
    file(row) {
      most = Math.max(most, ++asked);
      return { path: `Downloads/Band${row} - Song${row}.mp3`, tags: {} };
    },
  });
  let step = steps.next();
  for (; !step.done; step = steps.next()) asked = 0;
  expect(most).toBeLessThan(600);
  expect(step.value.map((found) => line(found!))).toEqual(rows.map((row) => `Band${row}///Song${row}`));
});

it('gives no blank or impossible value, whatever the names', () => {
  const bits = [
    ' - ',
    '-',
    '_',
    '.',
    ' ',
    '(',
    ')',
    '[',
    ']',
    '01',
    '1',
    '101',
    '1999',
    'A1',
    'CD2',
    'Ann',
    'day',
    '/',
    '「',
    '」',
    'FLAC',
    '%',
    'VA',
  ];
  let seed = 1;
  const next = (limit: number): number => (seed = (seed * 48271) % 2147483647) % limit;
  const name = (): string => Array.from({ length: 1 + next(7) }, () => bits[next(bits.length)]).join('');
  for (let round = 0; round < 1500; round++) {
    const [folder, start] = [`${name()}/${name()}`, next(2) ? name() : ''];
    const files = Array.from({ length: 1 + next(4) }, () => ({ path: `${folder}/${start}${name()}.mp3`, tags: {} }));
    const values = guessFiles(files).flatMap((found) => Object.values(found).flatMap((guess) => guess?.value ?? []));
    const bad = values.filter((value) =>
      typeof value === 'number' ? !(value > 0 && value < 10_000) : !value || value !== value.trim(),
    );
    expect(bad, files[0]!.path).toEqual([]);
  }
});
