// An index of fingerprints. Each gives a few dozen of its items as keys, chosen by their value alone, so that two copies
// choose many of the same, wherever their sound starts. Only tracks that share a key are ever compared.
import { countBits, FEWEST_ITEMS, LOOSENESS, SILENCE, type Sound } from './compare.js';

const KEYS = 32;
/** The 24 bits that change least from one item to the next, and so from one copy to another. */
const STEADY_BITS = 0xffbccbcf | 0;
/** A key's numbers: the item, the items left until the track's sound may end, and two later items. */
const [ITEM, LEFT, SOON, LATER] = [0, 1, 2, 3];
const KEY_WORDS = 4;
/** The keys, then their number and the length of any closing silence. */
export const SKETCH_WORDS = (KEYS + 1) * KEY_WORDS;
const [COUNT, SLACK] = [KEYS * KEY_WORDS, KEYS * KEY_WORDS + 1];
/** Far enough on to owe little to the key's own two seconds. */
const SOON_AFTER = 12;
const LATER_AFTER = 24;
/** Of those two items' 64 bits. Unrelated music differs in about 30. */
const MOST_DIFFERENT_BITS = 12;
/** A key that hundreds of tracks share, as in a jingle, pairs each with its nearest few alone. */
const NEIGHBOURS = 4;
const MOST_TRIED = 64;

function hashOf(item: number): number {
  const mixed = Math.imul(item ^ (item >>> 15), 0x2c1b3c6d);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39);
  return (again ^ (again >>> 16)) >>> 2;
}

/** Fills SKETCH_WORDS numbers that are all 0: from each stretch of the sound, the steadiest item with the lowest hash. */
export function sketch({ items, start, end, trackEnd, isWhole }: Sound, into: Int32Array): void {
  if (end - start < FEWEST_ITEMS) return;
  const last = end - LATER_AFTER;
  const stretch = Math.ceil((last - start) / KEYS);
  const soonestEnd = isWhole ? end : trackEnd;
  let key = 0;
  for (let from = start; from < last; from += stretch) {
    let least = 1 << 30;
    let position = -1;
    for (let at = from, to = Math.min(from + stretch, last); at < to; at++) {
      // An item that is like the next is also in a copy that was cut into items at other instants.
      const unrest = countBits((items[at]! ^ items[at + 1]!) & STEADY_BITS);
      const rank = (unrest << 24) | (hashOf(items[at]! & STEADY_BITS) >> 6);
      if (rank >= least || items[at] === SILENCE) continue;
      least = rank;
      position = at;
    }
    if (position < 0) continue;
    into[key + ITEM] = items[position]! & STEADY_BITS;
    into[key + LEFT] = soonestEnd - position;
    into[key + SOON] = items[position + SOON_AFTER]!;
    into[key + LATER] = items[position + LATER_AFTER]!;
    key += KEY_WORDS;
  }
  into[COUNT] = key / KEY_WORDS;
  into[SLACK] = trackEnd - soonestEnd;
}

function eachKey(sketches: Int32Array, visit: (key: number) => void): void {
  for (let first = 0; first < sketches.length; first += SKETCH_WORDS)
    for (let n = 0; n < sketches[first + COUNT]!; n++) visit(first + n * KEY_WORDS);
}

/** The places of all keys, those with one item together. `ends` has where each bucket ends. */
function inBuckets(sketches: Int32Array): { keys: Int32Array; ends: Int32Array } {
  const mask = 2 ** Math.ceil(Math.log2(sketches.length / KEY_WORDS + 1)) - 1;
  const ends = new Int32Array(mask + 2);
  eachKey(sketches, (key) => ends[(hashOf(sketches[key]!) & mask) + 1]!++);
  for (let bucket = 1; bucket < ends.length; bucket++) ends[bucket]! += ends[bucket - 1]!;
  const keys = new Int32Array(ends.at(-1)!);
  eachKey(sketches, (key) => (keys[ends[hashOf(sketches[key]!) & mask]!++] = key));
  return { keys, ends };
}

/** The pairs that are worth comparing, as places among `sketches`: two numbers a pair. Their number is linear. */
export function likelyPairs(sketches: Int32Array): Int32Array {
  const total = sketches.length / SKETCH_WORDS;
  const pairs = new Set<number>();
  const trackOf = (key: number): number => Math.floor(key / SKETCH_WORDS);
  const bitsApart = (a: number, b: number): number => countBits(sketches[a]! ^ sketches[b]!);
  const inOrder = (a: number, b: number): number =>
    sketches[a]! - sketches[b]! || sketches[a + LEFT]! - sketches[b + LEFT]! || a - b;

  const { keys, ends } = inBuckets(sketches);
  for (let bucket = 0, from = 0; bucket < ends.length; from = ends[bucket++]!) {
    const to = ends[bucket]!;
    let isShared = to - from > NEIGHBOURS;
    for (let n = from; n < to && !isShared; n++)
      for (let m = n + 1; m < to; m++) isShared ||= sketches[keys[n]!] === sketches[keys[m]!];
    if (!isShared) continue;
    keys.subarray(from, to).sort(inOrder);
    for (let n = from; n < to; n++) {
      const a = keys[n]!;
      const farthest = sketches[a + LEFT]! + sketches[trackOf(a) * SKETCH_WORDS + SLACK]! + LOOSENESS + 1;
      for (let m = n + 1, paired = 0; m < to && m <= n + MOST_TRIED && paired < NEIGHBOURS; m++) {
        const b = keys[m]!;
        if (sketches[b] !== sketches[a] || sketches[b + LEFT]! > farthest) break;
        if (trackOf(a) === trackOf(b)) continue;
        if (bitsApart(a + SOON, b + SOON) + bitsApart(a + LATER, b + LATER) > MOST_DIFFERENT_BITS) continue;
        paired++;
        pairs.add(trackOf(Math.min(a, b)) * total + trackOf(Math.max(a, b)));
      }
    }
  }
  const found = new Int32Array(2 * pairs.size);
  Float64Array.from(pairs)
    .sort()
    .forEach((pair, n) => found.set([Math.floor(pair / total), pair % total], 2 * n));
  return found;
}
