// Finds where notes begin, and how alike that pattern is to itself after each delay.
import { Spectrum } from './fft';
import { at, floats, sumOfLanes } from './floats';
import { LOW_RATE, MonoFrames } from './resample';

const SIZE = 512;
const HOP = 128;
export const FRAME_RATE: f64 = <f64>LOW_RATE / HOP;
/** Ten minutes. */
const MOST_FRAMES = (600 * LOW_RATE) / HOP;
/** Each band starts this many times higher than the one before, and at least one bin higher. */
const BAND_RATIO = 1.16;
const BANDS = 31;
/** The bass drum lies in the bands below 130 Hz, and the snare's rattle in those from 1 kHz. */
const BASS_BANDS = 6;
const FIRST_SNARE_BAND = 19;
/** A band that is 40 dB under the whole counts as silent. */
const FLOOR: f32 = 1e-4;
/** Half a second of onsets is averaged and taken away, so that a swell is no beat. */
const TREND = 21;

let frames: MonoFrames | null = null;
const spectrum = new Spectrum(SIZE);
const bands = heap.alloc((<usize>(MOST_FRAMES * BANDS)) << 2);
let count = 0;
let totalPower = 0.0;
let onsets: usize = 0;
let backbeat: usize = 0;

export function open(rate: i32, channels: i32): usize {
  frames = new MonoFrames(rate, channels, SIZE, HOP);
  return frames!.input;
}

/** True once it has heard enough. */
export function hear(length: i32): bool {
  frames!.feed(length);
  for (let frame = frames!.next(); frame && count < MOST_FRAMES; frame = frames!.next(), count++) {
    spectrum.measure(frame);
    for (let band = 0, bin = 1; band < BANDS; band++) {
      let power: f32 = 0;
      for (const end = min(max(bin + 1, <i32>(bin * BAND_RATIO + 0.5)), SIZE / 2); bin < end; bin++)
        power += load<f32>(at(spectrum.power, bin));
      if (!isFinite(power)) power = 0;
      store<f32>(at(bands, count * BANDS + band), power);
      totalPower += power;
    }
  }
  return count == MOST_FRAMES;
}

/** Gives the spread that the values had, and leaves them with a mean of 0 and a spread of 1. */
function standardize(values: usize): f32 {
  let sum = 0.0;
  let squares = 0.0;
  for (let n = 0; n < count; n++) {
    const value = <f64>load<f32>(at(values, n));
    sum += value;
    squares += value * value;
  }
  const mean = <f32>(sum / count);
  const spread = <f32>sqrt(max(squares / count - (sum / count) * (sum / count), 1e-20));
  for (let n = 0; n < count; n++) store<f32>(at(values, n), (load<f32>(at(values, n)) - mean) / spread);
  return spread;
}

export function frameCount(): i32 {
  return count;
}

/** Gives how much the onsets stand out: about 0 for silence or a steady tone. */
export function findOnsets(): f32 {
  const rises = floats(count);
  const snare = floats(count);
  onsets = floats(count);
  backbeat = floats(count);
  const floor = max(FLOOR * <f32>(totalPower / count), 1e-9);
  for (let n = 2; n < count; n++) {
    for (let band = 0; band < BANDS; band++) {
      const now = load<f32>(at(bands, n * BANDS + band));
      const before = load<f32>(at(bands, (n - 2) * BANDS + band));
      if (now <= before) continue;
      store<f32>(at(rises, n), load<f32>(at(rises, n)) + Mathf.log((now + floor) / (before + floor)));
      if (band >= BASS_BANDS && band < FIRST_SNARE_BAND) continue;
      const drum = at(band < BASS_BANDS ? backbeat : snare, n);
      store<f32>(drum, load<f32>(drum) + sqrt(now) - sqrt(before));
    }
  }
  standardize(backbeat);
  standardize(snare);
  for (let n = 0; n < count; n++) {
    let trend: f32 = 0;
    for (let near = max(n - TREND, 0); near <= min(n + TREND, count - 1); near++) trend += load<f32>(at(rises, near));
    store<f32>(at(onsets, n), load<f32>(at(rises, n)) - trend / (2 * <f32>TREND + 1));
    store<f32>(at(backbeat, n), load<f32>(at(backbeat, n)) - load<f32>(at(snare, n)));
  }
  standardize(backbeat);
  return standardize(onsets);
}

function autocorrelation(values: usize, delay: i32): f32 {
  let sum = f32x4.splat(0);
  for (let n = delay; n < count; n += 4)
    sum = f32x4.add(sum, f32x4.mul(v128.load(at(values, n)), v128.load(at(values, n - delay))));
  return sumOfLanes(sum) / <f32>count;
}

/** From -1 to 1. `delay` is in frames. */
export function onsetLikeness(delay: i32): f32 {
  return autocorrelation(onsets, delay);
}

/** The same for bass drum less snare. Where they take turns, it is low after one beat and high after two. */
export function backbeatLikeness(delay: i32): f32 {
  return autocorrelation(backbeat, delay);
}
