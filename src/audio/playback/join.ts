/**
 * Where `samples` go on from `tail`. Seeking in WMA or Musepack misses by some samples, which would click, so this is
 * the place within `reach` of `expected` that follows the best match; of equal ones, the nearest.
 */
export function placeAfter(
  tail: Float32Array,
  samples: Float32Array,
  { expected, reach, channels }: { expected: number; reach: number; channels: number },
): number {
  // Past the end, any match would be chance, and would play the last moment again.
  if (expected - reach > samples.length) return expected;
  let [best, least] = [expected, Infinity];
  for (let distance = 0; distance <= reach && least > 0; distance += channels) {
    for (const place of [expected - distance, expected + distance]) {
      if (place < tail.length || place > samples.length) continue;
      let difference = 0;
      for (let n = 0; n < tail.length && difference < least; n++)
        difference += Math.abs(tail[n]! - samples[place - tail.length + n]!);
      if (difference < least) [best, least] = [place, difference];
    }
  }
  return best;
}
