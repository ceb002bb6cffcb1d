import { hasChanged, type KnownTrack } from '../../library/file-state.js';
import type { FileSystem, FileVersion } from '../../platform/file-system.js';
import type { ReadOptions } from '../../tags/types.js';
import { reasonOf } from '../../util/errors.js';
import { isProblem, readTrack, type ReadTrack } from './read-tracks.js';
import type { FileProblem } from './walk.js';

/** `unreachable`: it could not even be told whether the file is there. */
export type FileCheck =
  | { state: 'same'; version: FileVersion }
  | { state: 'changed'; file: ReadTrack }
  | { state: 'absent' }
  | { state: 'unreadable' | 'unreachable'; problem: FileProblem };

export interface CheckOptions extends ReadOptions {
  /** beets' rule: a track with the time 0, whose edits were never written, takes its file's values again. */
  rereadUnwritten?: boolean;
}

/** Compares a track with its file, which is read only if it has changed. Never throws. */
export async function checkFile(files: FileSystem, track: KnownTrack, options: CheckOptions): Promise<FileCheck> {
  const { path } = track;
  try {
    const version = await files.stat(path);
    if (!version) return { state: 'absent' };
    if (!hasChanged(track, version) && !(options.rereadUnwritten && track.mtime === 0))
      return { state: 'same', version };
  } catch (cause) {
    return { state: 'unreachable', problem: { path, ...reasonOf(cause) } };
  }
  const file = await readTrack(files, path, options);
  return isProblem(file) ? { state: 'unreadable', problem: file } : { state: 'changed', file };
}
