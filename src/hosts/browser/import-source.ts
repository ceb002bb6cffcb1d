import { get, set } from 'idb-keyval';
import { msg } from '../../i18n/message.js';
import type { ImportRequest } from '../../importer/context.js';
import { ChardError } from '../../util/errors.js';
import { createBrowserFileSystem } from './file-system.js';
import { ListedFileSystem, type Listing } from './listed-file-system.js';
import type { Workspace } from './types.js';

/** A folder to import: by its handle, or as a list of files where a handle would hide some or there is none. */
export type ChosenFolder =
  { handle: FileSystemDirectoryHandle } | { name: string; listing: Listing; handles?: FileSystemHandle[] };

export const storedSource = (name: string): Promise<FileSystemDirectoryHandle | undefined> => get(`source/${name}`);

/** Keeps the handle, so that the import can be resumed or undone after a restart. Two folders never share a name. */
export async function rememberSource(handle: FileSystemDirectoryHandle): Promise<string> {
  for (let number = 1; ; number++) {
    const name = number === 1 ? handle.name : `${handle.name} (${number})`;
    const known = await storedSource(name);
    if (known && !(await known.isSameEntry(handle))) continue;
    await set(`source/${name}`, handle);
    return name;
  }
}

export async function requestFor(workspace: Workspace, chosen: ChosenFolder): Promise<ImportRequest> {
  const { folder, session } = workspace;
  if ('listing' in chosen) {
    // The library's own files must be known for what they are, or they would be taken for duplicates of themselves.
    const handles = chosen.handles ?? [];
    const places = await Promise.all(handles.map(async (handle) => folder.handle?.resolve(handle)));
    if (places.length && places.every(Boolean)) return { paths: places.map((place) => place?.join('/') ?? '') };
    for (const [i, handle] of handles.entries()) {
      const directory = handle instanceof FileSystemDirectoryHandle ? handle : undefined;
      const holdsMusic = folder.handle && (await directory?.resolve(folder.handle));
      if (holdsMusic && directory && handles.length === 1) return requestFor(workspace, { handle: directory });
      if (holdsMusic || places[i])
        throw new ChardError(
          msg('overlaps-music-folder', 'Drop “{name}” by itself: it overlaps the music folder.', { name: handle.name }),
        );
    }
    const files = new ListedFileSystem((name) => session.host.files.legalName(name));
    files.load(chosen.listing);
    return { source: { name: `${chosen.name} (listed)`, files }, paths: [''] };
  }
  const { handle } = chosen;
  const inside = await folder.handle?.resolve(handle);
  if (inside) return { paths: [inside.join('/')] };
  const musicFolder = folder.handle && (await handle.resolve(folder.handle))?.join('/');
  return {
    source: { name: await rememberSource(handle), files: createBrowserFileSystem(handle), musicFolder },
    paths: [''],
  };
}
