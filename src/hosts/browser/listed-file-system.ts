import { msg } from '../../i18n/message.js';
import { fileError, versionOf } from '../../platform/file-errors.js';
import { FileError, type DirectoryEntry, type FileSystem } from '../../platform/file-system.js';
import { basename, dirname } from '../../util/path.js';

/** The files that `<input webkitdirectory>` or a drop gave, by their paths inside the folder. */
export type Listing = readonly (readonly [path: string, file: File])[];

/** A folder in a browser that has no File System Access API. It can be read once `load` has been handed its files. */
export class ListedFileSystem implements FileSystem {
  readonly writable = false;
  private files: Map<string, File> | undefined;
  private directories = new Map<string, DirectoryEntry[]>();

  constructor(readonly legalName: (name: string) => string) {}

  load(listing: Listing): void {
    this.files = new Map(listing);
    this.directories = new Map([['', []]]);
    for (const path of this.files.keys()) this.enter(path, 'file');
  }

  list: FileSystem['list'] = async (directory) => {
    this.loaded();
    return [...(this.directories.get(directory) ?? missing(directory))];
  };

  stat: FileSystem['stat'] = async (path) => {
    const file = this.loaded().get(path);
    if (file) return { kind: 'file', ...versionOf(file) };
    return this.directories.has(path) ? { kind: 'directory', size: 0, mtime: 0 } : null;
  };

  open: FileSystem['open'] = async (path) => this.loaded().get(path) ?? missing(path);

  write = refuse;
  move = refuse;
  remove = refuse;
  makeDirectory = refuse;
  removeDirectory = refuse;

  private loaded(): Map<string, File> {
    if (!this.files)
      throw new FileError(
        'denied',
        msg('choose-folder-again', 'Choose the folder again, so that Chard can read its files.'),
      );
    return this.files;
  }

  private enter(path: string, kind: DirectoryEntry['kind']): void {
    const parent = dirname(path);
    if (!this.directories.has(parent)) {
      this.directories.set(parent, []);
      this.enter(parent, 'directory');
    }
    this.directories.get(parent)?.push({ name: basename(path), kind });
  }
}

function missing(path: string): never {
  throw fileError('missing', path);
}

async function refuse(path: string): Promise<never> {
  throw new FileError(
    'denied',
    msg('browser-read-only', '{path} cannot be changed: this browser can only read a folder.', { path }),
  );
}
