import { mapAll } from '../../../changes/helpers.js';
import { msg, toMessage, type Message } from '../../../i18n/message.js';
import type { LibraryCore } from '../../../library/library-core.js';
import { identityAt } from '../../../platform/file-identity.js';
import { hasErrors, knownFaults, verdictsIn } from '../../audio/verdicts.js';
import type { OperationContext } from '../../context.js';
import { isProblem, readTrack } from '../../refresh/read-tracks.js';
import type { Search } from '../types.js';

/** While the user waits, no more files than this are opened. */
const QUICKLY_OPENED = 300;

export interface FileLook {
  /** Why it cannot stand in for another copy. */
  flaw?: Message;
  /** Equal for two names of one file. Absent if the disk was not asked. */
  file?: string;
}

const DAMAGED = msg('audio-damaged', 'Its audio did not decode cleanly when it was checked.');

const knownDamage = (library: LibraryCore, id: number): Message | undefined =>
  hasErrors(knownFaults(library, id) ?? []) ? DAMAGED : undefined;

export async function lookAt(
  { library, host: { files } }: OperationContext,
  id: number,
  path: string,
): Promise<FileLook> {
  const identity = await identityAt(files, path).catch(() => undefined);
  const read = await readTrack(files, path);
  const flaw = isProblem(read) ? toMessage(read) : (read.warnings?.[0] ?? knownDamage(library, id));
  return { file: identity?.file ?? `path ${path}`, flaw };
}

/** By row. A track that is not in it is taken to be sound. */
export async function lookAtCopies(search: Search, rows: readonly number[]): Promise<Map<number, FileLook>> {
  const { context, tracks, checkpoint } = search;
  const isPartial = search.quick && rows.length > QUICKLY_OPENED;
  if (isPartial) search.postpone();
  const opened = await mapAll(isPartial ? rows.slice(0, QUICKLY_OPENED) : rows, async (row) => {
    await checkpoint();
    return [row, await lookAt(context, tracks.ids[row]!, tracks.paths[row]!)] as const;
  });
  const looks = new Map(opened);
  const checked = new Set(isPartial ? verdictsIn(context.library).keys() : []);
  for (const row of rows) {
    if (looks.has(row) || !checked.has(String(tracks.ids[row]))) continue;
    await checkpoint();
    looks.set(row, { flaw: knownDamage(context.library, tracks.ids[row]!) });
  }
  return looks;
}
