import { audioBytes, coverImage } from '../../test/support/audio.js';
import type { MusicFolder } from './music-folder.js';

const lowTide = { artist: 'Blue Harbour', album: 'Low Tide', year: 1994, genres: ['Folk'], tracktotal: 3 };
const lantern = { artist: 'Paper Moth', album: 'Lantern', year: 2003, genres: ['Ambient'], disctotal: 2 };

/** Eight tracks in five formats: an album, one in disc folders, a flat folder of two more and a single. One broken file. */
export async function writeMessyFolder(music: MusicFolder): Promise<void> {
  const tracks: [string, ...Parameters<typeof audioBytes>][] = [
    ['rips/lowtide/a.mp3', 'mp3', { ...lowTide, title: 'Salt', track: 1 }],
    ['rips/lowtide/b.mp3', 'mp3', { ...lowTide, title: 'Driftwood', track: 2 }],
    ['rips/lowtide/c.mp3', 'mp3', { ...lowTide, title: 'Night Ferry', track: 3 }],
    ['lantern/CD1/1.flac', 'flac', { ...lantern, title: 'Wick', disc: 1, track: 1 }],
    ['lantern/CD2/1.flac', 'flac', { ...lantern, title: 'Night Light', disc: 2, track: 1 }],
    ['inbox/x.m4a', 'aac', { artist: 'Øresund', album: 'Bro', title: 'Færge', track: 1, tracktotal: 4, year: 2011 }],
    ['inbox/y.ogg', 'ogg', { artist: 'Kite', album: 'String', title: 'Updraft', track: 1, year: 1999 }],
    ['inbox/z.opus', 'opus', { artist: 'Kite', title: 'Loose End' }],
  ];
  for (const [path, ...audio] of tracks) music.write(path, await audioBytes(...audio));
  music.write('rips/lowtide/cover.png', coverImage());
  music.write('inbox/broken.mp3', 'This was never audio.');
}
