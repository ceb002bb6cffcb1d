import type { Tags } from '../../../tags/types.js';

export interface SampleAlbum {
  /** `{D}` stands for the disc. */
  folder: string;
  /** The file's name, where `#` is the track's number, and `%t` and `%a` its title and artist. */
  name: string;
  tags: Tags;
  /** A list of titles to a disc. `Artist: Title` names a guest, and `''` is a track that has gone missing. */
  discs: string[][];
  /** `embedded`, or the name of an image beside the tracks. */
  cover?: string;
  /** Other files in the folder, by name. */
  extras?: Record<string, string>;
}

const by = (artist: string, album: string, year: number, ...genres: string[]): Tags => ({
  artist,
  albumartist: artist,
  album,
  year,
  genres,
});

/** All made up, and filed as real collections are: some tidily, some not, with gaps and a duplicate. */
export const ALBUMS: readonly SampleAlbum[] = [
  {
    folder: 'The Paper Lanterns/Harbour Lights',
    name: '# %t.flac',
    tags: { ...by('The Paper Lanterns', 'Harbour Lights', 2011, 'Indie Rock'), label: 'Slow Tide' },
    discs: [['Low Tide', 'Night Ferry', 'Salt on the Window', 'Love in a Small Town', 'Last Light Out']],
    cover: 'cover.png',
  },
  {
    folder: 'Downloads/paper_lanterns-winter_engine-2015',
    name: '#-%t.mp3',
    tags: { ...by('The Paper Lanterns', 'Winter Engine', 2015, 'Indie Rock', 'Folk'), comments: 'ripped with care' },
    discs: [['Cold Start', 'Snow Chains', 'Is This the Way Home?', 'Thaw', 'Long Way Round']],
    cover: 'embedded',
  },
  {
    folder: 'Old laptop/My Music/Ember Quartet - Blue Hours',
    name: '%a - # - %t.mp3',
    tags: { ...by('Ember Quartet', 'Blue Hours', 1962, 'Jazz'), label: 'Corner Room' },
    discs: [['Five Past Midnight', 'Velvet Stairs', 'Love, Eventually', 'Rain Check']],
    cover: 'folder.png',
    extras: { 'rip.log': 'Ember Quartet / Blue Hours\n4 tracks copied with no errors.\n' },
  },
  {
    folder: 'Ember Quartet/Live at the Boathouse/CD{D}',
    name: '# %t.mp3',
    tags: by('Ember Quartet', 'Live at the Boathouse', 1974, 'Jazz'),
    discs: [
      ['Tuning Up', 'Velvet Stairs (live)', 'Slow River'],
      ['Second Set', 'Night Swimming', 'Encore'],
    ],
    cover: 'embedded',
  },
  {
    folder: 'Downloads/Glasmotor',
    name: 'Track #.mp3',
    tags: by('Glasmotor', 'Über den Dächern', 1983, 'Electronic'),
    discs: [['Frühschicht', 'Straßenbahn', 'Neonregen', 'Über den Dächern']],
    cover: 'embedded',
  },
  {
    folder: '夜行列車/星の地図',
    name: '# %t.flac',
    tags: { ...by('夜行列車', '星の地図', 2019, 'Ambient', 'Electronic'), albumartist_sort: 'Yakou Ressha' },
    discs: [['始発', '海沿い', '星の地図']],
    cover: 'embedded',
  },
  {
    folder: 'Old laptop/My Music/Summer mix',
    name: '%a - %t.mp3',
    tags: { ...by('Various Artists', 'Songs for a Long Drive', 1998, 'Pop'), comp: true },
    discs: [
      [
        'Meadow Radio: Windows Down',
        'North/South: Halfway There',
        'Les Cerfs-Volants: Été indien',
        'Static Bloom feat. Meadow Radio: Summer Love',
        'Тихий Берег: Дорога домой',
      ],
    ],
    cover: 'front.png',
  },
  {
    folder: 'To sort/meadow radio',
    name: '# %t.mp3',
    tags: { artist: 'Meadow Radio', album: 'Greatest Hits', year: 2004 },
    discs: [['Windows Down', 'Dandelion Clock', '', 'Porch Light', '', 'Goodnight, Transmitter']],
  },
  {
    folder: 'To sort/New folder (2)',
    name: '#.mp3',
    tags: by('Static Bloom', 'Greatest Hits', 1994, 'Shoegaze'),
    discs: [['Fever Garden', 'Soft Focus', 'Night Bus', 'Wire & Petal']],
    cover: 'embedded',
  },
  {
    folder: 'Orchard Chamber Players/Four Seasons of Rain',
    name: '# %t.flac',
    tags: by('Orchard Chamber Players', 'Four Seasons of Rain', 2022, 'Classical'),
    discs: [['I. Drizzle', 'II. Cloudburst', 'III. Mist', 'IV. Sleet']],
    cover: 'cover.png',
  },
];

/** Files that belong to no album's folder. */
export const STRAYS: Readonly<Record<string, Tags>> = {
  'Downloads/Cold Start (1).mp3': { artist: 'The Paper Lanterns', title: 'Cold Start', year: 2015 },
  'Downloads/north-south_-_detour.mp3': { artist: 'North/South', title: 'Detour', year: 2001, genres: ['Pop'] },
  'To sort/Iron Orchard - Rust Never Hurries.mp3': {},
  'To sort/voice memo 14.wav': {},
};
