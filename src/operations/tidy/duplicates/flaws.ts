import { mapAll } from '../../../changes/helpers.js';
import { toMessage, type Message } from '../../../i18n/message.js';
import { identityAt } from '../../../platform/file-identity.js';
import type { OperationContext } from '../../context.js';
import { isProblem, readTrack } from '../../refresh/read-tracks.js';
import type { Search } from '../types.js';

/** Past so many, files are not opened until their copies are to go. */
const MOST_OPENED = 600;

export interface FileLook {
  /** Why it cannot stand in for another copy. */
  flaw?: Message;
  /** Equal for two names of one file. */
  file: string;
}

export async function lookAt({ host: { files } }: OperationContext, path: string): Promise<FileLook> {
  const identity = await identityAt(files, path).catch(() => undefined);
  const read = await readTrack(files, path);
  return { file: identity?.file ?? `path ${path}`, flaw: isProblem(read) ? toMessage(read) : read.warnings?.[0] };
}

/** By row. A track that is not in it is taken to be sound. */
export async function lookAtCopies(
  { context, tracks, checkpoint }: Search,
  rows: readonly number[],
): Promise<Map<number, FileLook>> {
  const looks = await mapAll(rows.slice(0, MOST_OPENED), async (row) => {
    await checkpoint();
    return [row, await lookAt(context, tracks.paths[row]!)] as const;
  });
  return new Map(looks);
}
