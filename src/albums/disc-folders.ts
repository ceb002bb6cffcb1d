import { basename, dirname, join } from '../util/path.js';

const DISC_MARK =
  /(?:^|[\s._([-]+)(?:cd|dis[ck]|disco|disque|cassette|digital media|vinyl|side)[\s._-]*(?:\d{1,3}|(?<=[\s._-])(?:[a-h]|one|two|three|four|five|six))(?![\p{L}\p{N}]).*$/iu;

/** The folder of the album that a folder holds: the parent for `CD2`, and `Album` for `Album (Disc 2)`. */
export function albumFolder(directory: string): string {
  const name = basename(directory);
  return DISC_MARK.test(name) ? join(dirname(directory), name.replace(DISC_MARK, '')) : directory;
}

/** The real folder of an album with a track in `directory`: the one above `CD2`, but `Album (Disc 2)` itself. */
export function folderAboveDiscs(directory: string): string {
  return albumFolder(directory) === dirname(directory) ? dirname(directory) : directory;
}

/** Where an album's own files may be: above the folders of its tracks that are discs, then in those folders. */
export function albumFolders(trackFolders: readonly string[]): string[] {
  const above = trackFolders.map((folder) => {
    const [album, parent] = [albumFolder(folder), dirname(folder)];
    // The folder above `Album/Album (Disc 2)` is the album's too.
    return album !== folder && album === join(parent, basename(parent)) ? parent : album;
  });
  return [...new Set([...above, ...trackFolders])];
}
