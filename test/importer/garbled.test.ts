import { expect, it } from 'vitest';
import { misread } from '../text/misread.js';
import { album, pathsIn, setUp } from './support.js';

it('brings garbled tracks in under their own names, in readable folders, and leaves their tags to Tidy', async () => {
  const [artist, name, title] = ['Трамвай', 'Последний снег', 'Письмо'].map((text) => misread(text, 'windows-1251'));
  const incoming = {
    ...(await album('a', artist!, name!, [title!, 'Salt'])),
    ...(await album('b', 'Mötley Möwe', 'Ærø', ['Été', 'Salt'])),
  };
  const { importAll, files, library } = await setUp({ incoming });
  expect((await importAll({ autotag: false })).problems).toEqual([]);
  expect(await pathsIn(files)).toEqual([
    'Mötley Möwe/Ærø/01 Été.mp3',
    'Mötley Möwe/Ærø/02 Salt.mp3',
    'Трамвай/Последний снег/1.mp3',
    'Трамвай/Последний снег/2.mp3',
  ]);
  expect(library.items('path::/1.mp3').map((item) => item.format('$album/$title'))).toEqual([`${name}/${title}`]);
});
