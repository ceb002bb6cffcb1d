import task from '../../audio/fingerprints/fingerprints.task.js';
import { SKETCH_WORDS } from '../../audio/fingerprints/sketch.js';
import type { Message } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import { groupBy } from '../../util/group-by.js';
import type { Watch } from '../../util/progress.js';
import type { OperationContext } from '../context.js';
import { inBatches, storedPrints } from './stored-prints.js';

export { tracksWithoutFingerprint } from './stored-prints.js';

export interface SameSoundOptions extends Watch {
  /** Compares these alone. */
  among?: ArrayLike<number>;
  /** Hears of each track whose stored fingerprint is none. */
  onUnreadable?(id: number, reason: Message): void;
}

type Context = Pick<OperationContext, 'library' | 'jobs'>;

/** What is kept while a library is open, so that only new fingerprints are read again. */
interface Memory {
  /** By id: its sketch, why it has none, or `null` for a track with no fingerprint. */
  sketches: Map<number, Int32Array | Message | null>;
  /** Counts the changes that bear on sound. */
  revision: number;
  /** By id, so that a sketch which an edit has overtaken is not kept. */
  changedAt: Map<number, number>;
  last?: { ids: string; groups: number[][] };
}

const memories = new WeakMap<LibraryCore, Memory>();

function memoryOf(library: LibraryCore): Memory {
  const known = memories.get(library);
  if (known) return known;
  const memory: Memory = { sketches: new Map(), revision: 0, changedAt: new Map() };
  memories.set(library, memory);
  library.onChange((changes) => {
    for (const { kind, id, before, after } of changes) {
      if (kind !== 'item' || (before && after && !('acoustid_fingerprint' in after || 'length' in after))) continue;
      memory.sketches.delete(id);
      memory.changedAt.set(id, ++memory.revision);
      memory.last = undefined;
    }
  });
  return memory;
}

async function sketchAll({ library, jobs }: Context, ids: number[], watch: Watch): Promise<void> {
  const { sketches, changedAt } = memoryOf(library);
  const unread = ids.filter((id) => !sketches.has(id));
  await inBatches(unread, watch, async (batch) => {
    const { revision } = memoryOf(library);
    const prints = storedPrints(library, batch);
    for (const id of batch) if (!prints.has(id)) sketches.set(id, null);
    if (prints.size === 0) return;
    const input = { step: 'sketch' as const, prints: [...prints.values()] };
    const { numbers, unreadable } = await jobs.compute(task, input, { signal: watch.signal });
    [...prints.keys()].forEach((id, n) => {
      const made = unreadable.get(n) ?? (numbers.subarray(n * SKETCH_WORDS, (n + 1) * SKETCH_WORDS) as Int32Array);
      if ((changedAt.get(id) ?? 0) <= revision) sketches.set(id, made);
    });
  });
}

async function likelyPairs({ library, jobs }: Context, ids: number[], { signal }: Watch): Promise<[number, number][]> {
  const memory = memoryOf(library);
  const sketches = new Int32Array(ids.length * SKETCH_WORDS);
  ids.forEach((id, n) => sketches.set(memory.sketches.get(id) as Int32Array, n * SKETCH_WORDS));
  const { numbers } = await jobs.compute(task, { step: 'pair', sketches }, { signal, transfer: [sketches.buffer] });
  return Array.from({ length: numbers.length / 2 }, (_, n) => [ids[numbers[2 * n]!]!, ids[numbers[2 * n + 1]!]!]);
}

async function groupsOf(context: Context, ids: number[], watch: Watch): Promise<number[][]> {
  const leaders = new Map<number, number>();
  function leaderOf(id: number): number {
    let leader = id;
    while (leaders.has(leader)) leader = leaders.get(leader)!;
    if (leader !== id) leaders.set(id, leader);
    return leader;
  }
  await inBatches(await likelyPairs(context, ids, watch), watch, async (batch) => {
    const open = batch.filter(([a, b]) => leaderOf(a) !== leaderOf(b));
    const prints = storedPrints(context.library, open.flat());
    const places = new Map([...prints.keys()].map((id, n) => [id, n]));
    const asked = open.filter((pair) => pair.every((id) => places.has(id)));
    if (asked.length === 0) return;
    const pairs = asked.flat().map((id) => places.get(id)!);
    const input = { step: 'compare' as const, prints: [...prints.values()], pairs };
    const { numbers } = await context.jobs.compute(task, input, { signal: watch.signal });
    asked.forEach((pair, n) => {
      const [a, b] = pair.map(leaderOf) as [number, number];
      if (numbers[n] && a !== b) leaders.set(Math.max(a, b), Math.min(a, b));
    });
  });
  return [...groupBy(ids, leaderOf).values()].filter((group) => group.length > 1);
}

/**
 * Groups of two or more tracks that are one recording by their stored fingerprints, whatever their tags, format or
 * opening silence. It opens no file, and computes in the pool.
 */
export async function findSameSound(context: Context, options: SameSoundOptions = {}): Promise<number[][]> {
  const memory = memoryOf(context.library);
  const { revision } = memory;
  const ids = [...new Set(Array.from(options.among ?? context.library.ids('item')))];
  await sketchAll(context, ids, options);
  const heard = ids.filter((id) => {
    const known = memory.sketches.get(id);
    if (known && 'code' in known) options.onUnreadable?.(id, known);
    return known instanceof Int32Array;
  });
  if (heard.length < 2) return [];
  const key = heard.join();
  const groups = memory.last?.ids === key ? memory.last.groups : await groupsOf(context, heard, options);
  if (memory.revision === revision) memory.last = { ids: key, groups };
  return groups.map((group) => group.filter((id) => memory.sketches.has(id))).filter((group) => group.length > 1);
}
