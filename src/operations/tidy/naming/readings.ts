import { guessAll } from '../../../filenames/guess-all.js';
import type { Guesses } from '../../../filenames/types.js';
import { basename } from '../../../util/path.js';
import type { Search, Tracks } from '../types.js';
import { realTags, type RealTags } from './real-tags.js';

export interface Readings {
  readonly real: RealTags;
  /** By row. A track that lacks nothing may have none. */
  readonly guesses: readonly (Guesses | undefined)[];
}

const HAS_YEAR = /(?:19|20)\d\d/;
const HAS_DISC = /\/(?:\d\d?[-.]\d\d|[1-9]\d\d)\D[^/]*$/;

async function read(search: Search): Promise<Readings> {
  const { tracks, checkpoint } = search;
  const { paths } = tracks;
  const real = await realTags(search);
  const [track, disc, year] = [tracks.number('track'), tracks.number('disc'), tracks.number('year')];
  const albumArtists = tracks.text('albumartist');
  const steps = guessAll({
    folders: tracks.folders(),
    artists: real.artist,
    albumArtists: real.albumartist,
    albums: real.album,
    file: (row) => ({
      path: paths[row]!,
      tags: {
        title: real.title[row],
        artist: real.artist[row],
        albumartist: real.albumartist[row],
        album: real.album[row],
        track: track[row],
        disc: disc[row],
        year: year[row],
      },
    }),
    isWanted: (row) =>
      !real.title[row] ||
      !real.artist[row] ||
      !real.album[row] ||
      real.albumartist[row] !== albumArtists[row] ||
      (!track[row] && /\d.*\./.test(basename(paths[row]!))) ||
      (!year[row] && HAS_YEAR.test(paths[row]!)) ||
      (!disc[row] && HAS_DISC.test(paths[row]!)),
  });
  for (;;) {
    const step = steps.next();
    if (step.done) return { real, guesses: step.value };
    await checkpoint();
  }
}

const made = new WeakMap<Tracks, Promise<Readings>>();

/** What the paths say. Three kinds ask in turn, and the paths are read for the first. */
export function readingsOf(search: Search): Promise<Readings> {
  if (!made.has(search.tracks)) made.set(search.tracks, read(search));
  return made.get(search.tracks)!;
}
