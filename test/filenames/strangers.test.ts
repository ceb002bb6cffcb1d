import { expect, it } from 'vitest';
import { guessFiles } from '../../src/filenames/guess-all.js';
import { isSure } from '../../src/filenames/reasons.js';
import type { NamedFile } from '../../src/filenames/types.js';
import { dirname } from '../../src/util/path.js';

/** The first file's `artist/album/title`, with `?` after what is unsure. Those after `|` lie beside it. */
function read(paths: string, tags: NamedFile['tags'] = {}): string {
  const [first = '', ...beside] = paths.split('|');
  const files = [first, ...beside.map((name) => `${dirname(first)}/${name}`)];
  const [found] = guessFiles(files.map((path) => ({ path: `${path}.mp3`, tags })));
  return [found!.artist, found!.album, found!.title]
    .map((guess) => (guess ? guess.value + (isSure(guess) ? '' : '?') : ''))
    .join('/');
}

it.each([
  ['Songs/Dawn - Ann|Wait for Me - Bo|Noon (feat. Di) - Cy', 'Ann?//Dawn?'],
  ['Songs/Dawn - Ann|Noon - Ann|Dusk - Bo', 'Ann?//Dawn?'],
  ['Songs/You Are Late - Ann', 'You Are Late?//Ann?'],
  ['Songs/Dawn ｜ Ann', 'Dawn?//Ann?'],
  ['Songs/Call Me Ann - Dawn|Bo - You Are Late|Cy - Wait for Me', 'Call Me Ann//Dawn'],
  ['Songs/Call Me Ann - Dawn|Call Me Ann - Noon', 'Call Me Ann//Dawn'],
])('weighs the order of %s', (paths, expected) => expect(read(paths)).toBe(expected));

it.each([
  'Copy of Ann - Dawn',
  'PREMIERE： Ann - Dawn',
  '(1976) Ann - Dawn',
  '1999 - Ann - Dawn',
  '2019-04-12 Ann - Dawn',
  '80s - Ann - Dawn',
  'XY1234-05 - Ann - Dawn',
  'Grabber.app - Ann - Dawn',
  'Ann - Dawn - 5A - 122',
  'Ann - Dawn 105 BPM',
  'Ann - Dawn (128)',
  'Ann - Dawn (Official Video Remastered)',
])('finds the song in %s', (name) => expect(read(`Songs/${name}`)).toBe('Ann//Dawn'));

it.each([
  'Ann： Dawn (Official Video)',
  '[MV] Ann _ Dawn',
  "Ann 'Dawn' Official MV",
  'Ann【Dawn】-Official Music Video',
])('parts the name of the video %s', (name) => expect(read(`Songs/${name}`)).toBe('Ann?//Dawn?'));

it.each([
  'Ann/Studio/Day/01 Dawn',
  'Ann/Japan Editions/Day/01 Dawn',
  '[XYZ55] Ann - Day/01 Dawn',
  'Ann - Day.zip/01 Dawn',
  'Ann - Day (1)/01 Dawn',
  'Ann--Day-(XYCD002)-2007-GRP/01 Dawn',
  'Ann/Day/B004X0XA8K_(disc_1)_01_-_Dawn',
])('finds the album in %s', (path) => expect(read(path)).toBe('Ann/Day/Dawn'));

it.each(['Dad', 'From Tom', 'Summer 2009', 'Salt Records', 'Labels/Blue Salt', 'Games/Playbox', 'xx_tom', 'Hindi'])(
  'is sure of no artist for the folder %s',
  (folder) => expect(read(`${folder}/Day/01 Dawn|02 Noon`)).toMatch(/^(?:[^/]+\?)?\/Day\??\/Dawn$/),
);

it.each([
  ['Owls, The/Day/01 Dawn', 'The Owls/Day/Dawn'],
  ['The Greek House/Day/01 Dawn', 'The Greek House/Day/Dawn'],
  ['Ann-Day-Bonus_CD-2002-GRP/01 Dawn', 'Ann/Day-Bonus CD?/Dawn'],
  ['Ann - Day (1997) [Salt, SALT023CD]/01 Dawn', 'Ann/Day/Dawn'],
  ['Songs/Dawn - Los Gatos', 'Dawn?//Los Gatos?'],
  ['Songs/1612345678_Ann - Dawn', 'Ann//Dawn'],
  ['Live/Day/01 Dawn', 'Live/Day/Dawn'],
  ['Jo-Ann_Lee-Day-2000-GRP/01-jo-ann_lee-dawn-grp|02-jo-ann_lee-noon-grp', 'Jo-Ann Lee/Day?/dawn'],
  ['Ann - Day/01 Dawn - Ao Vivo|02 Noon - Ao Vivo', 'Ann/Day/Dawn - Ao Vivo'],
  ['Ann/Mass/01 Credo - Amen|02 Kyrie|03 Gloria - Domine|04 Gloria - Qui tollis', 'Ann/Mass/Credo - Amen?'],
  ['DJ Di - Day/01 Ann - Dawn|02 Bo - Noon|03 Cy - Dusk', 'Ann?/DJ Di - Day?/Dawn?'],
  ['Podcasts/Ep 45 - Dawn|Ep 46 - Noon', '//Ep 45 - Dawn?'],
  ['Soundtracks/Star Quest - The Return/01 Dawn', 'Star Quest?/The Return?/Dawn'],
  ['Songs/1985-001 Ann - Dawn', '1985-001 Ann?//Dawn?'],
  ['Ann/Day/#9 Dawn|Noon|Dusk', 'Ann/Day/#9 Dawn'],
])('reads %s', (paths, expected) => expect(read(paths)).toBe(expected));

it('takes no album from where Organize keeps an artist’s singles', () => {
  expect(read('Non-Album/Ann/Dawn', { artist: 'Ann', title: 'Dawn', track: 3 })).toBe('Ann//Dawn');
});
