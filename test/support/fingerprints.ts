import { ITEM_SECONDS, SILENCE } from '../../src/audio/fingerprints/compare.js';
import { encodeFingerprint } from '../../src/audio/fingerprints/text.js';

function randomWords(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5);
  };
}

/** Items that drift as those of music do: an eighth of the bits change from each to the next. */
export function madeUpItems(seed: number, seconds: number): number[] {
  const random = randomWords(seed);
  let item = random();
  return Array.from({ length: Math.round(seconds / ITEM_SECONDS) }, () => (item ^= random() & random() & random()));
}

/** As another encoding has them: one bit in 64 differs. */
export function reencoded(items: readonly number[], seed = 1): number[] {
  const random = randomWords(-seed - 2);
  return items.map((item) => item ^ (random() & random() & random() & random() & random() & random()));
}

export const silentItems = (seconds: number): number[] =>
  Array.from({ length: Math.round(seconds / ITEM_SECONDS) }, () => SILENCE);

/** The fields of a track that consists of these parts. */
export function heardAs(...parts: (readonly number[])[]) {
  const items = parts.flat();
  return { acoustid_fingerprint: encodeFingerprint(items.slice(0, 948)), length: items.length * ITEM_SECONDS + 2.6 };
}
