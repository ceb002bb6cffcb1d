import { hasCode } from '../../platform/file-errors.js';
import type { FileSystem } from '../../platform/file-system.js';
import { groupBy } from '../../util/group-by.js';
import { dirname } from '../../util/path.js';
import { depthOf, lineOf, mapAll } from '../helpers.js';
import { resultOf, type Operation, type PruneOperation } from '../operations.js';
import { attachedSource, sourceOf, type Action } from './action.js';

export const prune: Action<PruneOperation> = {
  async forward(operation, context) {
    const files = sourceOf(context, operation.source);
    const { path } = operation;
    if ((await files.stat(path))?.kind !== 'directory' || (await files.list(path)).length > 0) return undefined;
    return () =>
      files.removeDirectory(path).catch((cause: unknown) => {
        // It holds files that the host hides, or is not ours to remove.
        if (!hasCode(cause, 'not-empty', 'missing')) throw cause;
        operation.idle = true;
      });
  },

  async backward({ source, path, atomicGroup }, context) {
    const files = sourceOf(context, source);
    // While the folder is there in its new spelling, the old one cannot be made.
    const below = atomicGroup ? (await context.disk.tree(path)).filter(({ kind }) => kind === 'directory') : [];
    return async () => {
      if (atomicGroup) await removeEmptyFolders(files, [path, ...below.map((folder) => folder.path)]);
      await files.makeDirectory(path);
    };
  },

  async landed({ source, path }, forward, context) {
    const files = attachedSource(context, source);
    return files ? ((await files.stat(path)) === null) === forward : forward;
  },
};

/** Those that are empty, from the deepest up. */
export async function removeEmptyFolders(files: FileSystem, folders: Iterable<string>): Promise<void> {
  const levels = [...groupBy(new Set(folders), depthOf)].sort(([a], [b]) => b - a);
  for (const [, level] of levels) await mapAll(level, (folder) => files.removeDirectory(folder).catch(() => undefined));
}

const foldersAbove = (operation: Operation): string[] => lineOf(dirname(resultOf(operation) ?? ''));

/** The folders that were not there before this operation needed them. */
export function foldersMadeFor(operation: Operation): string[] {
  const { base } = operation;
  if (base === undefined) return [];
  return foldersAbove(operation).filter((folder) => folder.length > base.length);
}

/** The folders that an operation's file is not in, among those made for it or for the rest of its batch. */
export function vacatedBy(operation: Operation, madeForBatch: ReadonlySet<string>): string[] {
  if (operation.kind === 'produce') {
    // Either file may have left the trash, and any folder there that is empty can go.
    const inTrash = [operation.trashed, operation.displaced].flatMap((path) => (path ? lineOf(dirname(path)) : []));
    return operation.state === 'done' ? inTrash : [...inTrash, ...madeForUndone(operation, madeForBatch)];
  }
  if (operation.state === 'done') {
    return operation.kind === 'copy' && operation.trashed ? lineOf(dirname(operation.trashed)) : [];
  }
  return madeForUndone(operation, madeForBatch);
}

function madeForUndone(operation: Operation, madeForBatch: ReadonlySet<string>): string[] {
  if (operation.base === undefined) return [];
  return [...foldersMadeFor(operation), ...foldersAbove(operation).filter((folder) => madeForBatch.has(folder))];
}
