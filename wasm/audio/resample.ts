import { at, floats, sumOfLanes } from './floats';

/** The rate at which fingerprint, tempo and key listen. */
export const LOW_RATE = 11025;
/** The most frames that one call of `feed` takes. */
export const BLOCK = 8192;

// The filter that fpcalc asks of FFmpeg: a sinc of 16 lobes under a Kaiser window, cut off at 0.8 of the band.
const LOBES = 16;
const CUTOFF = 0.8;
const KAISER_BETA = 9.0;
const MOST_PHASES = 512;

function bessel(x: f64): f64 {
  let sum = 1.0;
  for (let k = 1, term = 1.0; k < 24; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

function commonDivisor(a: i32, b: i32): i32 {
  return b == 0 ? a : commonDivisor(b, a % b);
}

/** Mixes interleaved samples to mono at LOW_RATE, and cuts that into overlapping frames. */
export class MonoFrames {
  /** Room for BLOCK frames of interleaved floats. */
  readonly input: usize;
  /** Each channel's share of the mix. Equal until overwritten. */
  readonly weights: usize;
  private readonly taps: i32;
  private readonly phases: i32;
  private readonly filters: usize;
  private readonly mono: usize;
  private monoCount: i32;
  /** How far the next output lies past the first sample of `mono`, in LOW_RATE-ths of a sample. */
  private fraction: i32 = 0;
  private readonly output: usize;
  private outputCount: i32 = 0;
  private frameStart: i32 = 0;

  /** `hop` is at most `size`. */
  constructor(
    private readonly rate: i32,
    private readonly channels: i32,
    private readonly size: i32,
    private readonly hop: i32,
  ) {
    const band = rate == LOW_RATE ? 1.0 : min((CUTOFF * LOW_RATE) / rate, 1.0);
    const length = (<i32>Math.ceil(LOBES / band) + 1) & ~1;
    const taps = (length + 7) & ~7;
    const phases = min(LOW_RATE / commonDivisor(rate, LOW_RATE), MOST_PHASES);
    this.taps = taps;
    this.phases = phases;
    this.input = floats(BLOCK * channels);
    this.weights = floats(channels);
    this.filters = floats(taps * phases);
    this.mono = floats(BLOCK + 2 * taps);
    this.output = floats(size + <i32>((<i64>(BLOCK + taps) * LOW_RATE) / rate) + 2);
    // Silence before the start puts the first sample under the filter's middle.
    const middle = (length - 1) >> 1;
    this.monoCount = middle;
    for (let channel = 0; channel < channels; channel++) store<f32>(at(this.weights, channel), 1 / <f32>channels);
    for (let phase = 0; phase < phases; phase++) {
      const filter = at(this.filters, phase * taps);
      let sum = 0.0;
      for (let tap = 0; tap < length; tap++) {
        const distance = <f64>(tap - middle) - <f64>phase / phases;
        const angle = Math.PI * distance * band;
        const edge = (2 * distance) / length;
        const value = (angle == 0 ? 1 : Math.sin(angle) / angle) * bessel(KAISER_BETA * sqrt(max(1 - edge * edge, 0)));
        store<f32>(at(filter, tap), <f32>value);
        sum += value;
      }
      for (let tap = 0; tap < length; tap++) store<f32>(at(filter, tap), <f32>(load<f32>(at(filter, tap)) / sum));
    }
  }

  /** Takes `count` frames from `input`. Call `next` until it gives 0 before feeding more. */
  feed(count: i32): void {
    this.mix(count);
    this.resample();
  }

  /** Lets out the last samples, which wait for the filter's second half. */
  end(): void {
    const count = this.taps >> 1;
    memory.fill(at(this.mono, this.monoCount), 0, (<usize>count) << 2);
    this.monoCount += count;
    this.resample();
  }

  /** The address of the next whole frame, or 0. */
  next(): usize {
    if (this.frameStart + this.size > this.outputCount) return 0;
    this.frameStart += this.hop;
    return at(this.output, this.frameStart - this.hop);
  }

  private mix(count: i32): void {
    const to = at(this.mono, this.monoCount);
    const channels = this.channels;
    this.monoCount += count;
    if (channels == 2) {
      const weights = v128.load64_splat(this.weights);
      for (let n = 0; n < count; n += 4) {
        const low = f32x4.mul(v128.load(at(this.input, 2 * n)), weights);
        const high = f32x4.mul(v128.load(at(this.input, 2 * n), 16), weights);
        v128.store(at(to, n), f32x4.add(f32x4.shuffle(low, high, 0, 2, 4, 6), f32x4.shuffle(low, high, 1, 3, 5, 7)));
      }
      return;
    }
    for (let n = 0; n < count; n++) {
      let sum: f32 = 0;
      for (let channel = 0; channel < channels; channel++)
        sum += load<f32>(at(this.input, n * channels + channel)) * load<f32>(at(this.weights, channel));
      store<f32>(at(to, n), sum);
    }
  }

  private resample(): void {
    const taps = this.taps;
    let made = this.outputCount - this.frameStart;
    memory.copy(this.output, at(this.output, this.frameStart), (<usize>made) << 2);
    this.frameStart = 0;
    let start = 0;
    let fraction = this.fraction;
    for (; start + taps <= this.monoCount; made++) {
      let filter = at(this.filters, ((fraction * this.phases) / LOW_RATE) * taps);
      let even = f32x4.splat(0);
      let odd = f32x4.splat(0);
      for (let from = at(this.mono, start), end = at(from, taps); from < end; from += 32, filter += 32) {
        even = f32x4.add(even, f32x4.mul(v128.load(from), v128.load(filter)));
        odd = f32x4.add(odd, f32x4.mul(v128.load(from, 16), v128.load(filter, 16)));
      }
      store<f32>(at(this.output, made), sumOfLanes(f32x4.add(even, odd)));
      fraction += this.rate;
      start += fraction / LOW_RATE;
      fraction %= LOW_RATE;
    }
    this.outputCount = made;
    this.fraction = fraction;
    this.monoCount -= start;
    memory.copy(this.mono, at(this.mono, start), (<usize>this.monoCount) << 2);
  }
}
