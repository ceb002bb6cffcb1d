import { expect, it } from 'vitest';
import { isPlaceholder, type TextField } from '../../src/filenames/placeholders.js';

it.each<[TextField, string, string]>([
  [
    'title',
    'Track 01|track1|AudioTrack 03|01 Track 1|Piste 2|Titel 12|Дорожка 4|トラック 1|Ann - Track 04|Unknown Title|Untitled Track 3|07|www.example.com',
    'Track of Time|One Track Mind|1984|22|Titles|Unknown Soldier',
  ],
  [
    'artist',
    'Unknown Artist|<unknown>|[Unknown]|no artist|Artiste inconnu|Unbekannter Interpret|Неизвестный исполнитель|未知艺术家|New Artist (12)',
    'Unknown Mortals|The Unknown|The Artist|Various Artists|No Doubts|???',
  ],
  [
    'album',
    'Unknown Album|Unknown Album (3/14/2006 9:12:01 PM)|Álbum desconocido|不明なアルバム|Audio CD',
    'Unknown Pleasure|The Album|Album 1700',
  ],
])('tells a placeholder from a real %s', (field, placeholders, real) => {
  expect(placeholders.split('|').filter((text) => !isPlaceholder(field, text))).toEqual([]);
  expect(real.split('|').filter((text) => isPlaceholder(field, text))).toEqual([]);
});
