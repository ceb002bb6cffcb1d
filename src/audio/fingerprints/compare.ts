// Whether two fingerprints are of one recording.

/** The seconds from one item to the next, and those that it takes to make the first. */
export const ITEM_SECONDS = 1365 / 11025;
const LEAD_SECONDS = (4096 + 18 * 1365) / 11025;
/** An item is made from so many that follow it, so those at the edge of a silence are partly silent. */
const REACH = 20;
/** What Chromaprint gives while nothing is heard. */
export const SILENCE = 627964279;

/** The share of bits that may differ over the whole, and in any one stretch. docs/fingerprints.md has the rates. */
const MOST_DIFFERENT = 0.04;
const MOST_IN_STRETCH = 0.12;
const STRETCH = 48;
/** With fewer items in common, about 10 seconds, there is too little to go by. */
export const FEWEST_ITEMS = 60;
/** How far apart two copies may start and end, beside silence that can be seen: rips differ in the gaps that they keep. */
export const LOOSENESS = Math.round(4 / ITEM_SECONDS);
/** A steady tone or noise fits itself at any offset. Music must fit so many times worse when it is shifted. */
const CONTRAST = 3;
const LEAST_SHIFTED = 0.08;
const SHIFTS = [11, 23, 37];

/** A fingerprint, with where its sound lies. Positions are in items. */
export interface Sound {
  items: Int32Array;
  /** The first item that is clear of any opening silence, and the one after the last that is clear of a closing one. */
  start: number;
  end: number;
  /** Where the track ends, which is mostly far beyond its fingerprint. */
  trackEnd: number;
  /** Whether the fingerprint reaches that far, so that `end` is truly where the sound ends. */
  isWhole: boolean;
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** `seconds` is the length of the whole track. */
export function soundOf(items: Int32Array, seconds: number): Sound {
  let start = 0;
  while (items[start] === SILENCE) start++;
  let end = items.length;
  while (end > start && items[end - 1] === SILENCE) end--;
  const trackEnd = Math.max(Math.round((seconds - LEAD_SECONDS) / ITEM_SECONDS), items.length);
  return {
    items,
    start: start && start + REACH,
    end: end < items.length ? end - REACH : end,
    trackEnd,
    isWhole: trackEnd - items.length < 8,
  };
}

/**
 * The bits of `a[from..to]` that differ from both `b[+offset]` and the item after that. Two copies are seldom cut into
 * items at the same instants, which alone changes up to 7% of the bits. An item that falls between two has, in nearly
 * every bit, the value of one of them.
 */
function differing(a: Int32Array, b: Int32Array, offset: number, from: number, to: number): number {
  let bits = 0;
  for (let at = from; at < to; at++) bits += countBits((a[at]! ^ b[at + offset]!) & (a[at]! ^ b[at + offset + 1]!));
  return bits;
}

export interface Difference {
  /** `a[n]` lies between `b[n + offset]` and the next. */
  offset: number;
  /** Shares of bits: over all that the two have in common, in the worst stretch, and with one of them shifted. */
  whole: number;
  worst: number;
  shifted: number;
}

/** Tries every offset that leaves their starts close, on a sample of the items. */
function roughOffset(a: Sound, b: Sound): number {
  const step = Math.max(1, Math.floor((a.end - a.start) / 96));
  let [best, least] = [0, Infinity];
  for (let offset = b.start - a.start - LOOSENESS; offset <= b.start - a.start + LOOSENESS; offset++) {
    let [bits, count] = [0, 0];
    const to = Math.min(a.end, b.end - offset);
    for (let at = Math.max(a.start, b.start - offset); at < to; at += step, count++)
      bits += countBits(a.items[at]! ^ b.items[at + offset]!);
    if (count * step >= FEWEST_ITEMS && bits / count < least) [best, least] = [offset, bits / count];
  }
  return best;
}

/** How two sounds differ where they fit best. `undefined` if they have too little in common. */
export function difference(a: Sound, b: Sound): Difference | undefined {
  const near = roughOffset(a, b);
  const from = Math.max(a.start, b.start - near + 1);
  const to = Math.min(a.end, b.end - near - 1);
  if (to - from < FEWEST_ITEMS) return undefined;
  const share = (offset: number, first = from, last = to): number =>
    differing(a.items, b.items, offset, first, last) / (32 * (last - first));

  const offset = share(near - 1) < share(near) ? near - 1 : near;
  let worst = share(offset, to - STRETCH);
  for (let at = from; at + STRETCH < to; at += STRETCH / 2) worst = Math.max(worst, share(offset, at, at + STRETCH));
  const shifted = Math.max(...SHIFTS.map((shift) => share(offset + shift, from, to - shift)));
  return { offset, whole: share(offset), worst, shifted };
}

function endTogether(a: Sound, b: Sound, offset: number): boolean {
  // Of a short track, a few seconds are too much to be a gap.
  const loose = Math.min(LOOSENESS, REACH + (a.trackEnd - a.start) / 60);
  const longer = a.end + offset - b.end;
  if ((longer > loose && b.isWhole) || (-longer > loose && a.isWhole)) return false;
  if (a.isWhole && b.isWhole) return true;
  // One that is heard to its end may end anywhere in its closing silence.
  const soonest = (sound: Sound): number => (sound.isWhole ? sound.end : sound.trackEnd);
  return soonest(a) + offset - b.trackEnd <= loose && soonest(b) - offset - a.trackEnd <= loose;
}

export function soundsTheSame(a: Sound, b: Sound): boolean {
  const found = difference(a, b);
  return (
    found !== undefined &&
    endTogether(a, b, found.offset) &&
    found.whole <= MOST_DIFFERENT &&
    found.worst <= MOST_IN_STRETCH &&
    found.shifted >= Math.max(LEAST_SHIFTED, found.whole * CONTRAST)
  );
}

/** The farthest offset that `chromasearch` tries. */
const SEARCH_OFFSET = 120;

/**
 * beets' score, from 0 to 1: at the best offset, the items that differ by at most two bits, over the shorter length.
 * Silence does not count, or a silent track would match every one that opens with a pause.
 */
export function likeness(a: Int32Array, b: Int32Array): number {
  const heard = (items: Int32Array): number => items.reduce((count, item) => count + Number(item !== SILENCE), 0);
  const shorter = Math.min(heard(a), heard(b));
  let best = 0;
  for (let offset = -SEARCH_OFFSET; offset <= SEARCH_OFFSET; offset++) {
    let same = 0;
    for (let at = Math.max(0, -offset), to = Math.min(a.length, b.length - offset); at < to; at++) {
      let bits = a[at]! ^ b[at + offset]!;
      bits &= bits - 1;
      if ((bits & (bits - 1)) === 0 && a[at] !== SILENCE && b[at + offset] !== SILENCE) same++;
    }
    best = Math.max(best, same);
  }
  return shorter && best / shorter;
}
