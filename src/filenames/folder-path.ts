import { albumFolder, discOfFolder } from '../albums/disc-folders.js';
import { basename, dirname, isAbsolute } from '../util/path.js';
import { isFormat } from './clean.js';
import { readFolderName, type FolderName } from './folder-name.js';
import { sameName } from './name-key.js';

export interface Folder extends FolderName {
  readonly path: string;
}

/** The folders above some files, from the album's up, with no disc folder. */
export interface FolderPath {
  readonly folders: readonly Folder[];
  readonly disc: number;
}

/** A system's own folders and a user's home. */
const SYSTEM =
  /^(?:[A-Za-z]:)?(?:\/(?:(?:run\/)?media\/[^/]+|home|Users|mnt|media|Volumes|tmp|srv|var|storage)(?:\/[^/]+)?|\/[^/]*)?$/;

/** `Day/FLAC` is the folder of `Day`. */
const withoutFormat = (folders: readonly Folder[]): readonly Folder[] =>
  folders[0]?.generic && folders[1] && !folders[1].generic && isFormat(folders[0].text) ? folders.slice(1) : folders;

/** Reads each folder's name once, however many folders lie below it. */
export function pathReader(): (directory: string) => FolderPath {
  const chains = new Map<string, readonly Folder[]>();
  function chain(path: string): readonly Folder[] {
    if (!path || path === '/' || (isAbsolute(`${path}/`) && SYSTEM.test(path))) return [];
    let folders = chains.get(path);
    if (!folders) chains.set(path, (folders = [{ ...readFolderName(basename(path)), path }, ...chain(dirname(path))]));
    return folders;
  }
  function read(directory: string): FolderPath {
    const disc = discOfFolder(directory);
    if (!disc) return { folders: withoutFormat(chain(directory)), disc: 0 };
    // `Day [WARP CD 92]` is a catalogue number.
    if (disc.rest && (disc.disc ?? 0) > 20) return { folders: chain(directory), disc: 0 };
    const folders = chain(albumFolder(directory));
    const repeats =
      disc.rest &&
      folders[1]?.parts.some((part) => sameName(part, folders[0]!.parts.at(-1))) &&
      (folders[1].isRelease || folders[1].parts.length > 1 || folders.length > 2);
    return { folders: repeats ? folders.slice(1) : folders, disc: disc.disc ?? 0 };
  }
  const paths = new Map<string, FolderPath>();
  return (directory) => paths.get(directory) ?? paths.set(directory, read(directory)).get(directory)!;
}
