// What a track looks like, a column at a time: its peak, its power, and the power in each band of frequencies.
import { Spectrum } from './fft';
import { at, floats } from './floats';
import { peakOf } from './true-peak';

let spectrum: Spectrum | null = null;
let size = 0;
let channels = 0;
let input: usize = 0;
let frame: usize = 0;
let sums: usize = 0;

/** Gives the place for `frames` interleaved frames, a power of two. */
export function start(channelCount: i32, frames: i32): usize {
  size = frames;
  channels = channelCount;
  const made = new Spectrum(size);
  // Blackman and Harris's window leaks under -90 dB, so the emptiness above a lossy encoder's cut-off stays empty.
  for (let n = 0; n < size; n++) {
    const angle = (2 * Math.PI * n) / size;
    const value = 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
    // Scaled so that a sine at full scale has a power of 1.
    store<f32>(at(made.window, n), <f32>((2 * value) / (0.35875 * size)));
  }
  spectrum = made;
  frame = floats(size);
  sums = floats(2 + (size >> 3));
  return (input = floats(size * channels));
}

/** Gives the place of the input's peak, its mean square, and the mean over channels of each band of four bins. */
export function measure(): usize {
  const bands = size >> 3;
  const share = f32x4.splat(1 / <f32>channels);
  const power = spectrum!.power;
  let squares: f32 = 0;
  memory.fill(sums, 0, (2 + bands) << 2);
  for (let channel = 0; channel < channels; channel++) {
    for (let n = 0; n < size; n++) {
      const sample = load<f32>(at(input, n * channels + channel));
      store<f32>(at(frame, n), sample);
      squares += sample * sample;
    }
    spectrum!.measure(frame);
    for (let band = 0; band < bands; band += 4) {
      const bins = at(power, 4 * band);
      const low = addNeighbours(v128.load(bins), v128.load(bins, 16));
      const high = addNeighbours(v128.load(bins, 32), v128.load(bins, 48));
      const to = at(sums, 2 + band);
      v128.store(to, f32x4.add(v128.load(to), f32x4.mul(addNeighbours(low, high), share)));
    }
  }
  store<f32>(sums, peakOf(input, size * channels));
  store<f32>(sums, squares / <f32>(size * channels), 4);
  return sums;
}

function addNeighbours(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}
