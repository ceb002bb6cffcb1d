import { describe, expect, it } from 'vitest';
import { groupIntoAlbums } from '../../src/albums/grouping.js';
import { inferredCredit } from '../../src/albums/values.js';
import { albumFolder } from '../../src/albums/disc-folders.js';

/** `path album artist track`, then any `field=value`. A dash is an empty tag. */
function track(line: string) {
  const [path, album, artist, number, ...rest] = line.split(' ').map((word) => (word === '-' ? '' : word));
  const more = rest.map((pair) => pair.split('=')).map(([field, value]) => [field, Number(value) || value]);
  return { path: path!, values: { album, artist, track: Number(number), ...Object.fromEntries(more) } };
}

it.each([
  ['Low/Trust/CD1', 'Low/Trust'],
  ['Low/Trust/disc 02 - Live', 'Low/Trust'],
  ['Low/Trust (Disc 2)', 'Low/Trust'],
  ['Low/Trust/Side B', 'Low/Trust'],
  ['Low/Discovery', 'Low/Discovery'],
  ['Low/Disco 2000', 'Low/Disco 2000'],
  ['ACDC 1', 'ACDC 1'],
])('takes the album of %s to be in %s', (folder, home) => {
  expect(albumFolder(folder)).toBe(home);
});

describe('grouping', () => {
  it.each<[string, string[][]]>([
    ['joins disc folders that have no disc tags', [['A/CD1/a X Low 1', 'A/CD2/b X Low 1']]],
    ['joins folders whose numbers complete each other', [['A/Studio/a X Low 1 disc=1', 'A/Live/b X Low 1 disc=2']]],
    ['ignores the case of an album name', [['a X Low 1', 'b x Low 2']]],
    ['keeps a compilation whole', [['a X Low 1', 'b X Can 2', 'c X Neu 3']]],
    ['keeps an album whole when a track is there twice', [['a X Low 1', 'b X Low 1', 'c X Low 2']]],
    [
      'keeps a compilation whole when no disc is tagged',
      [['a X Low 1', 'b X Can 2', 'c X Neu 3', 'd X Air 1', 'e X Yes 2', 'f X Ash 3']],
    ],
    ['splits a flat folder by album', [['a X Low 1', 'c X Low 2'], ['b Y Low 1']]],
    ['splits namesakes by album artist', [['a Hits Low 1 albumartist=Low'], ['b Hits Can 2 albumartist=Can']]],
    [
      'splits namesakes whose numbers clash by artist',
      [
        ['a Hits Low 1', 'b Hits Low 2'],
        ['c Hits Can 1', 'd Hits Can 2'],
      ],
    ],
    ["splits one artist's namesakes by year", [['a Low Low 1 year=1994'], ['b Low Low 1 year=2001']]],
    ['keeps two copies apart', [['flac/a X Low 1'], ['mp3/a X Low 1']]],
    ["keeps other artists' namesakes apart", [['Low/a Hits Low 1'], ['Can/b Hits Can 2']]],
  ])('%s', (_, albums) => {
    const paths = (groups: { path: string }[][]) => groups.map((group) => group.map(({ path }) => path).sort()).sort();
    expect(paths(groupIntoAlbums(albums.flat().sort().map(track)).albums)).toEqual(
      paths(albums.map((lines) => lines.map(track))),
    );
  });

  it('leaves a track with no album tag on its own', () => {
    expect(groupIntoAlbums([track('a - Low 1')])).toEqual({ albums: [], singletons: [track('a - Low 1')] });
  });
});

it.each([
  ['Low Low Can', { albumartist: 'Low' }],
  ['Low Can Neu', { albumartist: 'Various', comp: true }],
  ['- -', { albumartist: '' }],
])('credits an album by %s to %o', (artists, credit) => {
  expect(
    inferredCredit(
      artists.split(' ').map((artist) => track(`a X ${artist} 1`)),
      'Various',
    ),
  ).toEqual(credit);
});
