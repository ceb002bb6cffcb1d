import { expect, it } from 'vitest';
import { spellingKey } from '../../src/text/spelling.js';
import { sentenceCase, titleCase } from '../../src/text/title-case.js';

it.each([
  'The Salt Cellars|Salt Cellars, The|salt cellars|Salt Cellars (The)|THE SALTCELLARS',
  "Fox & Owl|Fox and Owl|Fox + Owl|Fox&Owl|Fox 'n' Owl|FOX AND OWL",
  'Zoë Weiß|Zoe\u0308 Weiß|ZOE WEISS|Zoe Weiss',
  "Ann O’Hara|Ann O'Hara|Ann O`Hara|Ann OHara",
  'Søren Łaska|Soren Laska',
  'Οδός Ήλιου|ΟΔΟΣ ΗΛΙΟΥ',
  'İpek Işık|İPEK IŞIK|Ipek Isik|i\u0307pek işık',
  'R&B|RnB|R & B|r and b',
  '10,000 Oaks|10000 Oaks',
  'The The|The, The|the the',
  'ｓａｌｔ|Salt',
])('has one key for %s', (names) => {
  expect(new Set(names.split('|').map(spellingKey)).size).toBe(1);
});

it.each([
  'Ann Lee|Ann Leigh',
  'Lantern|Lanterns',
  'Vol. 1-2|Vol. 12',
  '!!!|...|+|÷',
  'ハート|ハード',
  'Love|Love+',
  'Theo|O',
])('keeps apart %s', (names) => {
  expect(new Set(names.split('|').map(spellingKey)).size).toBe(names.split('|').length);
});

it.each([
  ['part ii (live at the bbc)', 'Part II (Live at the BBC)'],
  ['PART II (THE END OF IT)', 'Part II (The End of It)'],
  ['Live at the BBC with McCoy and the iPhones', 'Live at the BBC with McCoy and the iPhones'],
  ["DON'T LOOK AT MR. O'BRIEN", "Don't Look at Mr. O'Brien"],
  ['something to hold on to', 'Something to Hold on To'],
  ['salt: a song of the u.s.a. (feat. will.i.am)', 'Salt: A Song of the U.S.A. (feat. will.i.am)'],
  ["rock 'n' roll in the 80s", "Rock 'n' Roll in the 80s"],
  ['face-to-face with a mix', 'Face-to-Face With a Mix'],
  ['Sonata In A Minor', 'Sonata in A Minor'],
  ['fox vs. the owl', 'Fox vs. the Owl'],
])('writes %j in title case', (given, right) => {
  expect(titleCase(given)).toBe(right);
  expect(titleCase(right)).toBe(right);
});

it('gives other languages one capital', () => {
  expect(['ПОСЛЕДНИЙ СНЕГ (ЧАСТЬ II)', '¿qué será?'].map(sentenceCase)).toEqual([
    'Последний снег (Часть II)',
    '¿Qué será?',
  ]);
});
