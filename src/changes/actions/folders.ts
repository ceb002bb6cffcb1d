import { hasCode } from '../../platform/file-errors.js';
import type { FileSystem } from '../../platform/file-system.js';
import { TRASH_FOLDER, dirname, foldPath } from '../../platform/path.js';
import { depthOf, groupBy, lineOf, mapAll } from '../helpers.js';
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

  async backward({ source, path }, context) {
    const files = sourceOf(context, source);
    return () => files.makeDirectory(path);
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

/** The folders that were made for an operation and that its file is not in. */
export function vacatedBy(operation: Operation): string[] {
  const { base, state } = operation;
  if (state === 'done') {
    return operation.kind === 'copy' && operation.trashed ? lineOf(dirname(operation.trashed)) : [];
  }
  if (base === undefined) return [];
  const line = lineOf(dirname(resultOf(operation) ?? ''));
  return line.at(-1) === TRASH_FOLDER ? line : line.filter((folder) => foldPath(folder).length > foldPath(base).length);
}
