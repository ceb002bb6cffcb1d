import { expect, it } from 'vitest';
import { matchPattern, readPattern } from '../../src/filenames/pattern.js';

const compile = (source: string) =>
  readPattern(source, (name) => (/^(track|disc|year)$/.test(name) ? 'number' : 'text'));
const match = (source: string, path: string) => {
  const values = matchPattern(compile(source), path);
  return values && Object.fromEntries(values);
};

it.each([
  [
    '$artist/$album/$track - $title',
    'Rock/Ann/Day/03 - Dawn - Live.mp3',
    { artist: 'Ann', album: 'Day', track: 3, title: 'Dawn - Live' },
  ],
  ['$album ($year)\\*', 'Day (Live) (1999)/x.mp3', { album: 'Day (Live)', year: 1999 }],
  ['$artist/*/$_ - $title.mp3', 'Ann/x/y - Dawn.flac', { artist: 'Ann', title: 'Dawn' }],
  ['$disc$track $title', '1203 Dawn.mp3', { disc: 12, track: 3, title: 'Dawn' }],
  ['${track}x$title', '3XDawn.mp3', { track: 3, title: 'Dawn' }],
  ['$artist - $title', 'Ann_Lee_-_Last_Light.mp3', { artist: 'Ann Lee', title: 'Last Light' }],
  ['$artist_$title', 'Ann Lee_Dawn.mp3', { artist: 'Ann Lee', title: 'Dawn' }],
  ['$artist - $title', 'Zoe\u0308 – İki.mp3', { artist: 'Zoë', title: 'İki' }],
  ['$$$track $*$title', '$3 *Dawn.mp3', { track: 3, title: 'Dawn' }],
  ['$track $title', 'Dawn Song.mp3', undefined],
  ['$artist/$title', 'Dawn.mp3', undefined],
])('%s reads %s', (source, path, expected) => expect(match(source, path)).toEqual(expected));

it.each([
  ['', 'pattern-no-field'],
  ['* - *', 'pattern-no-field'],
  ['$artist$title', 'pattern-adjacent'],
  ['$artist//$title', 'pattern-empty-name'],
  ['${title', 'pattern-dollar'],
  ['%upper{$title}', 'pattern-function'],
  ['$title '.repeat(100), 'pattern-long'],
])('refuses %j', (source, code) => expect(() => compile(source)).toThrow(expect.objectContaining({ code })));

it('gives up on a name that would take a regular expression for ever', () => {
  expect(match(`${'$title a'.repeat(40)}!`, `${'a '.repeat(120)}.mp3`)).toBeUndefined();
});
