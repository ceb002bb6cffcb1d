import type { KnownTrack } from '../../library/file-state.js';
import type { FileSystem } from '../../platform/file-system.js';
import { mapAhead } from '../../util/map-ahead.js';
import { dirname, foldPath, isAbsolute } from '../../util/path.js';
import { READS_AHEAD } from './read-tracks.js';
import type { Folder } from './walk.js';

export interface Absent extends KnownTrack {
  /** False where the file may well be there, out of sight. */
  surelyGone: boolean;
}

/** The tracks that no listing showed and that are not there when asked for by name, as an ignored one is. */
export async function absentTracks(files: FileSystem, known: KnownTrack[], folders: Folder[]): Promise<Absent[]> {
  const listed = new Set(folders.flatMap((folder) => folder.files));
  const unlisted = known.filter(({ path }) => !listed.has(path));
  if (unlisted.length === 0) return [];
  const listedFolded = new Set([...listed].map(foldPath));
  const troubled = new Set(folders.filter(({ problem }) => problem).map(({ path }) => path));
  // A mount point with nothing mounted looks just like a folder whose music was all deleted.
  const looksUnplugged = folders.length === 1 && listed.size === 0;

  function mayBeHidden({ path, size }: KnownTrack): boolean {
    if (size === 0 || looksUnplugged || isAbsolute(path)) return true;
    if (path.split('/').some((name) => files.legalName(name) !== name)) return true;
    for (let folder = path; folder;) if (troubled.has((folder = dirname(folder)))) return true;
    return false;
  }

  async function check(track: KnownTrack): Promise<Absent | undefined> {
    // On a disk that ignores case, the old spelling of a renamed file still answers.
    if (listedFolded.has(foldPath(track.path))) return { ...track, surelyGone: !mayBeHidden(track) };
    try {
      return (await files.stat(track.path)) ? undefined : { ...track, surelyGone: !mayBeHidden(track) };
    } catch {
      return { ...track, surelyGone: false };
    }
  }

  const absent: Absent[] = [];
  for await (const track of mapAhead(unlisted, READS_AHEAD, check)) if (track) absent.push(track);
  return absent;
}
