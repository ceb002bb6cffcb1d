// When a file that is not found may be there all the same.
import { knownTracks } from '../../library/file-state.js';
import type { FileSystem } from '../../platform/file-system.js';
import { dirname, foldPath, isAbsolute } from '../../util/path.js';
import type { OperationContext } from '../context.js';
import { isPassedOver, type Folder, type WalkConfig } from './walk.js';

/** Whether the file lies outside the music folder, or under a name that the host may leave out without a word. */
export const mayBeHidden = (files: FileSystem, path: string): boolean =>
  isAbsolute(path) || path.split('/').some((name) => files.legalName(name) !== name);

/** A mount point with nothing mounted looks just like a folder whose music was all deleted. A `.DS_Store` is nothing. */
export async function isBare(files: FileSystem, config: WalkConfig): Promise<boolean> {
  return (await files.list('')).every(({ name }) => isPassedOver(name, config));
}

/** Whether the library has tracks in a music folder that is missing or empty. */
export async function looksUnplugged({ host, library, config }: OperationContext): Promise<boolean> {
  const wouldShow = (path: string): boolean => !isAbsolute(path) && !isPassedOver(path.split('/')[0]!, config);
  return (await isBare(host.files, config)) && knownTracks(library).some(({ path }) => wouldShow(path));
}

/** What a finished walk of the music folder saw, and where it could not look. */
export class FolderView {
  readonly files: ReadonlySet<string>;
  private readonly unlistable: ReadonlySet<string>;
  private readonly isEmpty: boolean;
  private folded: Set<string> | undefined;

  constructor(folders: readonly Folder[]) {
    this.files = new Set(folders.flatMap(({ files }) => files));
    this.unlistable = new Set(folders.filter(({ failure }) => failure).map(({ path }) => path));
    this.isEmpty = folders.length === 1 && this.files.size === 0;
  }

  /** On a disk that ignores case, the old spelling of a renamed file still answers. */
  hasOtherSpelling(path: string): boolean {
    if (this.files.has(path)) return false;
    this.folded ??= new Set([...this.files].map(foldPath));
    return this.folded.has(foldPath(path));
  }

  /** Whether the walk would have listed this file, were it there. */
  covers(path: string): boolean {
    if (this.isEmpty) return false;
    for (let folder = path; folder;) if (this.unlistable.has((folder = dirname(folder)))) return false;
    return true;
  }
}
