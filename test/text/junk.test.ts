import { expect, it } from 'vitest';
import { withoutJunk } from '../../src/text/junk.js';

it.each([
  ...[' *', '* ', '*\t', '\ufeff*', '*\0', '*\xa0', '*\u3000', '*\r\n'],
  ...['* [www.site.example]', '* - www.site.example', 'www.site.example - *', '[site.ru] *', '* (mp3-lake.me)'],
  ...['* http://site.example/a?b=1', '* | Site.Com', '*_www.site.net', '* (downloaded from site.org)', '* @ site.com'],
  ...['* www.site.co.uk', '*(www.site.pl)', 'freemp3.net - *', '* [vk.com/some_group]', '* :: www.site.in'],
  ...['* (Official Video)', '* [OFFICIAL MUSIC VIDEO]', '* (Official Audio)', '* (Lyric Video)', '* (Lyrics)'],
  ...['* (Video Oficial)', '* (Clip officiel)', '* [HD]', '* (HQ Audio)', '* - Official Video', '* Official Video'],
  ...['*【MV】', '* (Official Video) [a1B2c3D4e5F]', '* (Audio)', '* (with lyrics)', '* | Official Visualizer'],
  ...['* [320kbps]', '* (320 kbps)', '* 128kbps', '* [FLAC]', '* [MP3 320]', '* [FLAC 24-96]', '* (ripped by xyz)'],
  ...[
    '*.mp3',
    '* (Official Video) - YouTube',
    '* [Free Download]',
    '* (Official Video 2019)',
    '* (Official Vide',
    '* ~ www.site.com ~',
    '* (V0)',
    '* (Official HD Video) [www.site.com] ',
  ],
])('takes the junk out of %j', (form) => {
  expect(withoutJunk(form.replace('*', 'Salt Road'))).toMatchObject({ text: 'Salt Road', sure: true });
});

it('leaves a resolution that the title speaks of', () => {
  expect(withoutJunk('Salt in 1080p').found).toEqual([]);
});

it('keeps the remarks around the junk', () => {
  expect(withoutJunk('Salt  Road (Live) [Official Video] (feat. Ann)')).toEqual({
    text: 'Salt Road (Live) (feat. Ann)',
    found: ['video', 'spaces'],
    sure: true,
  });
});

it.each([
  'Salt (Video)',
  'Salt - Lyrics',
  'Amazon.com - Salt',
  'Salt (192)',
  'Salt (Live) HD',
  'Salt []',
  'Salt (HD Remaster)',
  'readme.wav',
  'Visit www.site.org Today',
])('doubts %j', (text) => {
  expect(withoutJunk(text).sure).toBe(false);
});

it.each([
  ...['will.i.am', 'Salt (will.i.am Remix)', 'Salt - will.i.am', 'Salt (feat. apl.de.ap)', 'Amazon.com', 'Salt (Live)'],
  ...[
    'Shopping on Amazon.com',
    '05 - Amazon.com',
    'Salt (Amazon.com Exclusive)',
    'www.site.example',
    'Video Games',
    '(Official Video)',
  ],
  ...[
    'Salt (Video Version)',
    'Salt (Album Version)',
    'Salt (Official Remix)',
    'Salt (1999)',
    'Salt (CD 2)',
    'Mr.Big',
    'Salt (Vol.de)',
    'Salt - St.Ar',
    '( )',
  ],
  ...[
    'Salt [Remastered]',
    'Salt [SICP-12345]',
    'Salt [BonusTrack1]',
    'Salt (24)',
    'Salt (Full Version)',
    ' ',
    'R.E.M.',
  ],
  ...[
    'Pourquoi\xa0?',
    '夜\u3000空',
    'VoilÃ\xa0',
    'The Official Video',
    'Salt (Explicit)',
    'Salt - Pt.II',
    'Salt (Music)',
  ],
])('leaves %j', (text) => {
  expect(withoutJunk(text)).toEqual({ text, found: [], sure: true });
});
