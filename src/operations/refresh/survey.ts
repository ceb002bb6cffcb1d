import type { LibraryCore } from '../../library/library-core.js';
import type { FileSystem, FileVersion } from '../../platform/file-system.js';
import { mapAhead } from '../../util/map-ahead.js';
import { dirname, foldPath, isAbsolute } from '../../util/path.js';
import { READS_AHEAD } from './read-tracks.js';
import type { Folder } from './walk.js';

export interface KnownTrack {
  id: number;
  path: string;
  mtime: number;
  /** 0 for a track from beets, whose file Chard has never seen. */
  size: number;
}

export interface Absent extends KnownTrack {
  /** False where the file may well be there, out of sight. */
  surelyGone: boolean;
}

export function knownTracks(library: LibraryCore): KnownTrack[] {
  const ids = library.queries.ids('item', '', { sort: [] });
  const [paths = [], mtimes = [], sizes = []] = ['path', 'mtime', 'filesize'].map((field) =>
    library.column('item', field, ids, { stored: true }),
  );
  return Array.from(ids, (id, n) => ({
    id,
    path: String(paths[n] ?? ''),
    mtime: Number(mtimes[n] ?? 0),
    size: Number(sizes[n] ?? 0),
  }));
}

/** beets keeps whole seconds, and 0 for a track with edits that are not yet written: the library then knows best. */
export function isUnchanged({ mtime, size }: KnownTrack, file: FileVersion): boolean {
  if (size === 0) return mtime === 0 || Math.floor(file.mtime / 1000) <= mtime;
  return size === file.size && (mtime === 0 || Math.round(mtime * 1000) === file.mtime);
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
