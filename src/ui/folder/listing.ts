import type { Listing } from '../../hosts/browser/listed-file-system.js';
import { chooseFiles } from '../shared/files.js';

// Two older ways to see a folder. They only read, but every browser has them, and they hide no names.

/** Through `<input webkitdirectory>`. `undefined` if the user cancels or the folder is empty. */
export async function chooseListing(): Promise<{ name: string; listing: Listing } | undefined> {
  const files = await chooseFiles({ webkitdirectory: true });
  const name = files[0]?.webkitRelativePath.split('/')[0];
  if (name === undefined) return undefined;
  return { name, listing: files.map((file) => [file.webkitRelativePath.slice(name.length + 1), file]) };
}

/** The files under a dropped folder, by their paths inside it. */
export async function entriesUnder(
  directory: FileSystemDirectoryEntry,
  prefix = '',
): Promise<[string, FileSystemFileEntry][]> {
  const reader = directory.createReader();
  const read = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
  const found: [string, FileSystemFileEntry][] = [];
  for (let entries = await read(); entries.length > 0; entries = await read()) {
    for (const entry of entries.filter(({ name }) => name)) {
      const path = prefix + entry.name;
      if (entry.isFile) found.push([path, entry as FileSystemFileEntry]);
      else for (const inner of await entriesUnder(entry as FileSystemDirectoryEntry, `${path}/`)) found.push(inner);
    }
  }
  return found;
}

export async function listingOf(directory: FileSystemDirectoryEntry): Promise<Listing> {
  const open = ([path, entry]: [string, FileSystemFileEntry]): Promise<Listing> =>
    new Promise((resolve) =>
      entry.file(
        (file) => resolve([[path, file]]),
        () => resolve([]),
      ),
    );
  return (await Promise.all((await entriesUnder(directory)).map(open))).flat();
}
