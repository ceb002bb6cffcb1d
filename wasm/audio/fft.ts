import { at, floats } from './floats';

/** Stores the complex product of four values and four factors. */
function storeProduct(to: usize, gap: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(to, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
  v128.store(to + gap, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)));
}

/** Turns sixteen floats, as four rows of four, about their diagonal. */
function transpose(block: usize): void {
  const a = v128.load(block);
  const b = v128.load(block, 16);
  const c = v128.load(block, 32);
  const d = v128.load(block, 48);
  const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAb = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCd = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(block, f32x4.shuffle(lowAb, lowCd, 0, 1, 4, 5));
  v128.store(block, f32x4.shuffle(lowAb, lowCd, 2, 3, 6, 7), 16);
  v128.store(block, f32x4.shuffle(highAb, highCd, 0, 1, 4, 5), 32);
  v128.store(block, f32x4.shuffle(highAb, highCd, 2, 3, 6, 7), 48);
}

function reversed(address: usize): v128 {
  const vector = v128.load(address);
  return f32x4.shuffle(vector, vector, 3, 2, 1, 0);
}

/**
 * The power spectrum of real frames, by a complex FFT of half their size (Stockham's, in radix 4).
 * An array of complex numbers holds its real parts, and `gap` bytes later its imaginary ones.
 */
export class Spectrum {
  /** `size` floats by which each frame is multiplied. A Hann window until it is overwritten. */
  readonly window: usize;
  /** The squared magnitudes of the last frame's first `size / 2` bins. */
  readonly power: usize;
  private readonly half: i32;
  private readonly gap: usize;
  private readonly first: usize;
  private readonly second: usize;
  /** For each pass, the factors of its outputs 1, 2 and 3 in blocks of 24 floats: four cosines, then four sines. */
  private readonly twiddles: usize;
  private readonly unpacking: usize;

  /** `size` is a power of two, from 32. */
  constructor(size: i32) {
    const half = size >> 1;
    // Not a power of two, so that real and imaginary parts do not compete for cache lines.
    const stride = half + 16;
    this.half = half;
    this.gap = (<usize>stride) << 2;
    this.window = floats(size);
    this.power = floats(half);
    this.first = floats(2 * stride);
    this.second = floats(2 * stride);
    this.twiddles = floats(12 * half);
    this.unpacking = floats(2 * stride);
    for (let n = 0; n < size; n++)
      store<f32>(at(this.window, n), <f32>(0.5 - 0.5 * Math.cos((2 * Math.PI * n) / size)));
    for (let k = 0; k < half; k++) {
      store<f32>(at(this.unpacking, k), <f32>Math.cos((Math.PI * k) / half));
      store<f32>(at(this.unpacking, k) + this.gap, <f32>-Math.sin((Math.PI * k) / half));
    }
    let block = this.twiddles;
    for (let length = half; length >= 4; length >>= 2) {
      // The first pass takes four butterflies with different factors at once, and later ones four with the same.
      const isFirst = length == half;
      for (let p = 0; p < length >> 2; p += isFirst ? 4 : 1, block += 96) {
        for (let n = 0; n < 12; n++) {
          const angle = (-2 * Math.PI * ((n >> 2) + 1) * (p + (isFirst ? n & 3 : 0))) / length;
          const lane = ((n >> 2) << 3) + (n & 3);
          store<f32>(at(block, lane), <f32>Math.cos(angle));
          store<f32>(at(block, lane + 4), <f32>Math.sin(angle));
        }
      }
    }
  }

  /** Fills `power` from the `size` floats at `frame`. */
  measure(frame: usize): void {
    const half = this.half;
    const gap = this.gap;
    let from = this.first;
    let to = this.second;
    for (let n = 0; n < half; n += 4) {
      const low = f32x4.mul(v128.load(at(frame, 2 * n)), v128.load(at(this.window, 2 * n)));
      const high = f32x4.mul(v128.load(at(frame, 2 * n), 16), v128.load(at(this.window, 2 * n), 16));
      v128.store(at(from, n), f32x4.shuffle(low, high, 0, 2, 4, 6));
      v128.store(at(from, n) + gap, f32x4.shuffle(low, high, 1, 3, 5, 7));
    }
    let twiddles = this.twiddles;
    for (let length = half; length > 1; length >>= 2) {
      if (length == 2) this.lastPass(from, to);
      else twiddles = this.pass(from, to, half / length, twiddles);
      const result = to;
      to = from;
      from = result;
    }
    this.unpack(from);
  }

  /** Gives the next pass's factors. */
  private pass(from: usize, to: usize, run: i32, twiddles: usize): usize {
    const gap = this.gap;
    const quarter = <usize>this.half;
    const step = (<usize>max(run, 4)) << 2;
    for (let source = from; source < from + quarter; twiddles += 96, to += 3 * step) {
      const block = to;
      for (const end = source + step; source < end; source += 16, to += 16) {
        const aRe = v128.load(source);
        const aIm = v128.load(source + gap);
        const bRe = v128.load(source + quarter);
        const bIm = v128.load(source + quarter + gap);
        const cRe = v128.load(source + 2 * quarter);
        const cIm = v128.load(source + 2 * quarter + gap);
        const dRe = v128.load(source + 3 * quarter);
        const dIm = v128.load(source + 3 * quarter + gap);
        const evenRe = f32x4.add(aRe, cRe);
        const evenIm = f32x4.add(aIm, cIm);
        const oddRe = f32x4.add(bRe, dRe);
        const oddIm = f32x4.add(bIm, dIm);
        const acRe = f32x4.sub(aRe, cRe);
        const acIm = f32x4.sub(aIm, cIm);
        const bdRe = f32x4.sub(bRe, dRe);
        const bdIm = f32x4.sub(bIm, dIm);
        v128.store(to, f32x4.add(evenRe, oddRe));
        v128.store(to + gap, f32x4.add(evenIm, oddIm));
        let re = f32x4.add(acRe, bdIm);
        let im = f32x4.sub(acIm, bdRe);
        inline.always(storeProduct(to + step, gap, re, im, v128.load(twiddles), v128.load(twiddles, 16)));
        re = f32x4.sub(evenRe, oddRe);
        im = f32x4.sub(evenIm, oddIm);
        inline.always(storeProduct(to + 2 * step, gap, re, im, v128.load(twiddles, 32), v128.load(twiddles, 48)));
        re = f32x4.sub(acRe, bdIm);
        im = f32x4.add(acIm, bdRe);
        inline.always(storeProduct(to + 3 * step, gap, re, im, v128.load(twiddles, 64), v128.load(twiddles, 80)));
      }
      if (run == 1) {
        inline.always(transpose(block));
        inline.always(transpose(block + gap));
      }
    }
    return twiddles;
  }

  /** In radix 2, for a size that is no power of four. */
  private lastPass(from: usize, to: usize): void {
    const middle = (<usize>this.half) << 1;
    for (let part: usize = 0; part <= this.gap; part += this.gap) {
      for (let n = part; n < part + middle; n += 16) {
        const a = v128.load(from + n);
        const b = v128.load(from + n + middle);
        v128.store(to + n, f32x4.add(a, b));
        v128.store(to + n + middle, f32x4.sub(a, b));
      }
    }
  }

  /** Even samples went in as real parts and odd ones as imaginary parts: bins k and half - k tell them apart. */
  private unpack(bins: usize): void {
    const half = this.half;
    const gap = this.gap;
    store<f32>(at(bins, half), load<f32>(bins));
    store<f32>(at(bins, half) + gap, load<f32>(bins + gap));
    for (let k = 0; k < half; k += 4) {
      const re = v128.load(at(bins, k));
      const im = v128.load(at(bins, k) + gap);
      const mirrorRe = reversed(at(bins, half - k - 3));
      const mirrorIm = reversed(at(bins, half - k - 3) + gap);
      const oddRe = f32x4.add(im, mirrorIm);
      const oddIm = f32x4.sub(mirrorRe, re);
      const cos = v128.load(at(this.unpacking, k));
      const sin = v128.load(at(this.unpacking, k) + gap);
      const x = f32x4.add(f32x4.add(re, mirrorRe), f32x4.sub(f32x4.mul(oddRe, cos), f32x4.mul(oddIm, sin)));
      const y = f32x4.add(f32x4.sub(im, mirrorIm), f32x4.add(f32x4.mul(oddRe, sin), f32x4.mul(oddIm, cos)));
      v128.store(at(this.power, k), f32x4.mul(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.splat(0.25)));
    }
  }
}
