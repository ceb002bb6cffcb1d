// Fingerprints are read from SQLite in batches. As a column of the mirror, at 3.4 KB a track, they would double the
// library's memory.
import type { SqlValue } from 'sql.js';
import type { StoredPrint } from '../../audio/fingerprints/fingerprints.task.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Watch } from '../../util/progress.js';

const HAS_ONE = "acoustid_fingerprint <> '' AND acoustid_fingerprint <> x''";
/** Reading so many holds up the core's thread for a few milliseconds. */
export const BATCH = 500;
/** Batches under way at once: enough to keep the pool busy. */
const AHEAD = 8;

function select({ database }: LibraryCore, columns: string, ids: ArrayLike<number>): SqlValue[][] {
  const list = Array.from(ids, Number).join();
  const statement = database.prepare(`SELECT ${columns} FROM items WHERE id IN (${list}) AND ${HAS_ONE}`);
  try {
    const rows: SqlValue[][] = [];
    while (statement.step()) rows.push(statement.get());
    return rows;
  } finally {
    statement.free();
  }
}

/** By id, for those of the tracks that have one. */
export function storedPrints(library: LibraryCore, ids: ArrayLike<number>): Map<number, StoredPrint> {
  const rows = select(library, 'id, CAST(acoustid_fingerprint AS BLOB), length', ids);
  return new Map(
    rows.map(([id, text, seconds]) => [Number(id), { text: text as Uint8Array, seconds: Number(seconds) }]),
  );
}

export function tracksWithoutFingerprint(library: LibraryCore, among?: ArrayLike<number>): number[] {
  const ids = Array.from(among ?? library.ids('item'));
  const heard = new Set<SqlValue | undefined>();
  for (let from = 0; from < ids.length; from += BATCH)
    for (const [id] of select(library, 'id', ids.slice(from, from + BATCH))) heard.add(id);
  return ids.filter((id) => !heard.has(id));
}

/** Hands `work` the entries a batch at a time, with several under way. It stops early once `work` gives `true`. */
export async function inBatches<Entry>(
  entries: readonly Entry[],
  watch: Watch,
  work: (batch: Entry[]) => Promise<boolean | void>,
  size = BATCH,
): Promise<void> {
  let [next, done, isOver] = [0, 0, false];
  // One at a time passes the checkpoint, or all would read their batches before a search got its turn.
  let turn: Promise<unknown> = Promise.resolve();
  async function lane(): Promise<void> {
    try {
      while (!isOver && next < entries.length) {
        const batch = entries.slice(next, (next += size));
        await (turn = turn.then(watch.checkpoint));
        watch.signal?.throwIfAborted();
        if (await work(batch)) isOver = true;
        watch.onProgress?.({ done: (done += batch.length), total: entries.length });
      }
    } catch (cause) {
      isOver = true;
      throw cause;
    }
  }
  await Promise.all(Array.from({ length: AHEAD }, lane));
}
