// K-weighted energy and peaks, by ITU-R BS.1770. The caller cuts the audio into steps and gates them.
import { at, floats } from './floats';
import { peakBetween, peakOf, TAPS } from './true-peak';

/** Keeps the filters' state from decaying into denormals in silence, which are slow. The high-pass takes it out. */
const OFFSET = 1e-20;
/** No value between samples exceeds the samples around it by more than the sum of the filter's taps. */
const MOST_OVERSHOOT: f32 = 2;
/** Bytes for two channels: four vectors of filter state, and their weights. */
const PAIR = 80;

class Biquad {
  b0: f64 = 1;
  b1: f64 = -2;
  b2: f64 = 1;
  a1: f64;
  a2: f64;

  constructor(k: f64, q: f64) {
    const a0 = 1 + k / q + k * k;
    this.a1 = (2 * (k * k - 1)) / a0;
    this.a2 = (1 - k / q + k * k) / a0;
  }
}

// The standard gives coefficients for 48 kHz alone. These analogue parameters yield them, and so serve any rate.
function shelfAt(rate: f64): Biquad {
  const k = Math.tan((Math.PI * 1681.974450955533) / rate);
  const q = 0.7071752369554196;
  const high = Math.pow(10, 3.999843853973347 / 20);
  const band = Math.pow(high, 0.4996667741545416);
  const a0 = 1 + k / q + k * k;
  const filter = new Biquad(k, q);
  filter.b0 = (high + (band * k) / q + k * k) / a0;
  filter.b1 = (2 * (k * k - high)) / a0;
  filter.b2 = (high - (band * k) / q + k * k) / a0;
  return filter;
}
const highPassAt = (rate: f64): Biquad =>
  new Biquad(Math.tan((Math.PI * 38.13547087602444) / rate), 0.5003270373238773);

let shelf = shelfAt(48000);
let highPass = highPassAt(48000);
let channels = 0;
let wantsTruePeak = false;
let history: usize = 0;
let input: usize = 0;
let pairs: usize = 0;
let highestSample: f32 = 0;
let highestBetween: f32 = 0;

/** Gives the place for up to `frames` interleaved frames. */
export function start(rate: f64, channelCount: i32, frames: i32, withTruePeak: bool): usize {
  shelf = shelfAt(rate);
  highPass = highPassAt(rate);
  channels = channelCount;
  wantsTruePeak = withTruePeak;
  history = floats((TAPS + frames) * channels + 4);
  input = at(history, TAPS * channels);
  pairs = floats((PAIR >> 2) * ((channels + 1) >> 1));
  return input;
}

export function setWeight(channel: i32, weight: f64): void {
  store<f64>(pairs + PAIR * (channel >> 1) + 8 * (channel & 1), weight, 64);
}

/** Two channels at once. With an odd number of them, the last one's partner is a stray sample whose weight is 0. */
function pairEnergy(samples: usize, frames: i32, state: usize): f64 {
  const b0 = f64x2.splat(shelf.b0);
  const b1 = f64x2.splat(shelf.b1);
  const b2 = f64x2.splat(shelf.b2);
  const a1 = f64x2.splat(shelf.a1);
  const a2 = f64x2.splat(shelf.a2);
  const c1 = f64x2.splat(highPass.a1);
  const c2 = f64x2.splat(highPass.a2);
  const offset = f64x2.splat(OFFSET);
  const stride = (<usize>channels) << 2;
  let u1 = v128.load(state);
  let u2 = v128.load(state, 16);
  let w1 = v128.load(state, 32);
  let w2 = v128.load(state, 48);
  let sum = f64x2.splat(0);
  for (const end = samples + stride * <usize>frames; samples < end; samples += stride) {
    const x = f64x2.add(f64x2.promote_low_f32x4(v128.load64_zero(samples)), offset);
    // The newest state comes last, so that each frame waits for one product and one difference only.
    const u = f64x2.sub(f64x2.sub(x, f64x2.mul(a2, u2)), f64x2.mul(a1, u1));
    const shelved = f64x2.add(f64x2.mul(b0, u), f64x2.add(f64x2.mul(b1, u1), f64x2.mul(b2, u2)));
    const w = f64x2.sub(f64x2.sub(shelved, f64x2.mul(c2, w2)), f64x2.mul(c1, w1));
    const y = f64x2.sub(f64x2.sub(w, w1), f64x2.sub(w1, w2));
    sum = f64x2.add(sum, f64x2.mul(y, y));
    u2 = u1;
    u1 = u;
    w2 = w1;
    w1 = w;
  }
  v128.store(state, u1);
  v128.store(state, u2, 16);
  v128.store(state, w1, 32);
  v128.store(state, w2, 48);
  sum = f64x2.mul(sum, v128.load(state, 64));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** Takes `frames` from the input, and gives the weighted sum of their squares after the filters. */
export function feed(frames: i32): f64 {
  const count = frames * channels;
  const peak = peakOf(history, TAPS * channels + count);
  highestSample = max(highestSample, peak);
  if (wantsTruePeak && peak * MOST_OVERSHOOT > truePeak())
    highestBetween = max(highestBetween, peakBetween(input, count, channels));
  let energy: f64 = 0;
  for (let channel = 0; channel < channels; channel += 2)
    energy += pairEnergy(at(input, channel), frames, pairs + PAIR * (channel >> 1));
  memory.copy(history, at(history, count), input - history);
  return energy;
}

export function samplePeak(): f32 {
  return highestSample;
}

export function truePeak(): f32 {
  return max(highestSample, highestBetween);
}
