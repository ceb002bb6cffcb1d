import { at, floats } from './floats';

/** The frames that one interpolated value is made from. */
export const TAPS = 12;
const PAIRS = TAPS / 2;

/** A Hann-windowed sinc, at a distance in frames. */
function tap(distance: f64): f64 {
  const angle = Math.PI * distance;
  return (Math.sin(angle) / angle) * 0.5 * (1 + Math.cos(angle / PAIRS));
}

/**
 * For each pair of frames about a gap, three vectors: its weight for the middle of the gap, and the even and odd
 * halves of its weight for the quarters. The two quarters mirror each other, so both come from those halves.
 */
const weights = floats(12 * PAIRS);
for (let pair = 0; pair < PAIRS; pair++) {
  const near = tap(pair + 0.25);
  const far = tap(pair + 0.75);
  v128.store(at(weights, 12 * pair), f32x4.splat(<f32>tap(pair + 0.5)));
  v128.store(at(weights, 12 * pair), f32x4.splat(<f32>((near + far) / 2)), 16);
  v128.store(at(weights, 12 * pair), f32x4.splat(<f32>((near - far) / 2)), 32);
}

function largest(vector: v128): f32 {
  const low = max(f32x4.extract_lane(vector, 0), f32x4.extract_lane(vector, 1));
  return max(low, max(f32x4.extract_lane(vector, 2), f32x4.extract_lane(vector, 3)));
}

/** The largest magnitude among `count` floats. */
export function peakOf(samples: usize, count: i32): f32 {
  let peaks = f32x4.splat(0);
  let n = 0;
  for (; n + 4 <= count; n += 4) peaks = f32x4.pmax(peaks, f32x4.abs(v128.load(at(samples, n))));
  let peak = largest(peaks);
  for (; n < count; n++) peak = max(peak, abs(load<f32>(at(samples, n))));
  return peak;
}

/**
 * The largest magnitude between samples, at four times the rate (ITU-R BS.1770, annex 2). The `count` interleaved
 * samples must follow `TAPS - 1` earlier frames, as the search lags half that many behind.
 */
export function peakBetween(samples: usize, count: i32, channels: i32): f32 {
  const frame = (<usize>channels) << 2;
  let peaks = f32x4.splat(0);
  for (let n = 0; n < count; n += 4) {
    let after = at(samples, n) - frame * (PAIRS - 1);
    let before = after - frame;
    let middle = f32x4.splat(0);
    let even = middle;
    let odd = middle;
    for (let weight = weights; weight < weights + 48 * PAIRS; weight += 48, before -= frame, after += frame) {
      const early = v128.load(before);
      const late = v128.load(after);
      const sum = f32x4.add(early, late);
      middle = f32x4.add(middle, f32x4.mul(sum, v128.load(weight)));
      even = f32x4.add(even, f32x4.mul(sum, v128.load(weight, 16)));
      odd = f32x4.add(odd, f32x4.mul(f32x4.sub(early, late), v128.load(weight, 32)));
    }
    let found = f32x4.pmax(f32x4.abs(middle), f32x4.add(f32x4.abs(even), f32x4.abs(odd)));
    if (n + 4 > count) found = v128.and(found, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - n)));
    peaks = f32x4.pmax(peaks, found);
  }
  return largest(peaks);
}
