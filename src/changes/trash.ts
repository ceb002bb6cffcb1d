import { reasonOf } from '../util/errors.js';
import type { FileSystem } from '../platform/file-system.js';
import { TRASH_FOLDER, extension } from '../util/path.js';
import type { Watch } from '../util/progress.js';
import { removeEmptyFolders } from './actions/folders.js';
import { DiskView } from './disk.js';
import { mapAll } from './helpers.js';
import type { Problem, TrashedFile } from './types.js';

/** Each batch has a folder in the trash, where files keep their paths, so that a person can find them by hand. */
export const trashPath = (batch: number, path: string): string =>
  `${TRASH_FOLDER}/${batch}/${path.replace(/^(\w:)?\/+/, '').replaceAll('../', '__/')}`;

export async function freeName(files: FileSystem, path: string): Promise<string> {
  const ending = extension(path);
  let name = path;
  for (let n = 1; await files.stat(name); n++) name = `${path.slice(0, path.length - ending.length)}.${n}${ending}`;
  return name;
}

export async function listTrash(files: FileSystem): Promise<TrashedFile[]> {
  const entries = await new DiskView(files).tree(TRASH_FOLDER);
  return mapAll(
    entries.filter(({ kind }) => kind === 'file'),
    async ({ path }) => ({
      path,
      original: path.split('/').slice(2).join('/') || path,
      size: (await files.stat(path))?.size ?? 0,
    }),
  );
}

export async function emptyTrash(files: FileSystem, { signal, onProgress }: Watch = {}): Promise<Problem[]> {
  const entries = await new DiskView(files).tree(TRASH_FOLDER);
  const doomed = entries.filter(({ kind }) => kind === 'file');
  const problems: Problem[] = [];
  let done = 0;
  await mapAll(doomed, async ({ path }) => {
    if (signal?.aborted) return;
    await files.remove(path).catch((cause: unknown) => problems.push({ path, ...reasonOf(cause) }));
    onProgress?.({ done: ++done, total: doomed.length, current: path });
  });
  const folders = entries.filter(({ kind }) => kind === 'directory').map(({ path }) => path);
  await removeEmptyFolders(files, [TRASH_FOLDER, ...folders]);
  return problems;
}
