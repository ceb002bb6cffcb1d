// Fingerprints are read from SQLite in batches. As a column of the mirror, at 3.4 KB a track, they would double the
// library's memory.
import type { SqlValue } from 'sql.js';
import type { StoredPrint } from '../../audio/fingerprints/fingerprints.task.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Watch } from '../../util/progress.js';

/** SQLite knows this without reading the value. */
const SIZE = 'octet_length(acoustid_fingerprint)';
/** Reading so many holds up the core's thread for a few milliseconds. */
const BATCH = 500;
/** Batches under way at once: enough to keep the pool busy. */
const AHEAD = 8;

/** One row of aggregates, over those of the tracks that have a fingerprint. */
function select({ database }: LibraryCore, columns: string, ids: ArrayLike<number>): SqlValue[] {
  const list = Array.from(ids, Number).join();
  const statement = database.prepare(`SELECT ${columns} FROM items WHERE id IN (${list}) AND ${SIZE} > 0`);
  try {
    statement.step();
    return statement.get();
  } finally {
    statement.free();
  }
}

const numbersIn = (list: SqlValue | undefined): number[] => (list ? String(list).split(',').map(Number) : []);

/** By id, for those of the tracks that have one. Their texts share one buffer, which is quick to hand to a thread. */
export function storedPrints(library: LibraryCore, ids: ArrayLike<number>): Map<number, StoredPrint> {
  const lists = ['id', SIZE, 'CAST(ifnull(length, 0) AS REAL)'].map((column) => `group_concat(${column})`);
  const [texts, ...rest] = select(
    library,
    `CAST(group_concat(acoustid_fingerprint, '') AS BLOB), ${lists.join()}`,
    ids,
  );
  const [found = [], sizes = [], seconds = []] = rest.map(numbersIn);
  let end = 0;
  return new Map(
    found.map((id, n) => [id, { text: (texts as Uint8Array).subarray(end, (end += sizes[n]!)), seconds: seconds[n]! }]),
  );
}

export function tracksWithoutFingerprint(library: LibraryCore, among?: ArrayLike<number>): number[] {
  const ids = Array.from(among ?? library.ids('item'));
  const heard = new Set<number>();
  for (let from = 0; from < ids.length; from += BATCH)
    for (const id of numbersIn(select(library, 'group_concat(id)', ids.slice(from, from + BATCH))[0])) heard.add(id);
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
