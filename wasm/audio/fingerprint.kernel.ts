// Chromaprint's default algorithm: spectra, folded into the twelve pitch classes, smoothed, and read by sixteen
// classifiers that give two bits each.
import { Spectrum } from './fft';
import { at, floats, sumOfLanes } from './floats';
import { LOW_RATE, MonoFrames } from './resample';

const SIZE = 4096;
const HOP = 1365;
const SECONDS = 120;
const MOST_FRAMES = (SECONDS * LOW_RATE - SIZE) / HOP + 1;
/** From 28 to 3520 Hz. */
const FIRST_BIN = 10;
const END_BIN = 1308;
const CLASSES = 12;
const SMOOTHING: StaticArray<f32> = [0.25, 0.75, 1, 0.75, 0.25];
const QUIETEST: f32 = 0.01;
/** The rows that one item is read from. */
const SPAN = 16;

// For each classifier: its kind, first class, number of classes and number of rows.
// prettier-ignore
const BOXES: StaticArray<i32> = [
  0, 4, 3, 15,   4, 4, 6, 15,   1, 0, 4, 16,    3, 8, 2, 12,
  3, 4, 4, 8,    4, 0, 3, 5,    1, 2, 2, 9,     2, 7, 3, 4,
  2, 6, 2, 16,   2, 1, 3, 2,    5, 10, 1, 15,   3, 6, 2, 10,
  2, 1, 1, 14,   3, 5, 6, 4,    1, 9, 2, 12,    3, 4, 2, 14,
];
// prettier-ignore
const THRESHOLDS: StaticArray<f64> = [
  1.98215, 2.35817, 2.63523,            -1.03809, -0.651211, -0.282167,
  -0.298702, 0.119262, 0.558497,        -0.105439, 0.0153946, 0.135898,
  -0.142891, 0.0258736, 0.200632,       -0.826319, -0.590612, -0.368214,
  -0.557409, -0.233035, 0.0534525,      -0.0646826, 0.00620476, 0.0784847,
  -0.192387, -0.029699, 0.215855,       -0.0397818, -0.00568076, 0.0292026,
  -0.53823, -0.369934, -0.190235,       -0.124877, 0.0296483, 0.139239,
  -0.101475, 0.0225617, 0.231971,       -0.0799915, -0.00729616, 0.063262,
  -0.272556, 0.019424, 0.302559,        -0.164292, -0.0321188, 0.0846339,
];

const spectrum = new Spectrum(SIZE);
/** Neighbouring bins of one class are summed together: each run's class, and the bin after it. */
const runClasses = new StaticArray<i32>(128);
const runEnds = new StaticArray<i32>(128);
let runCount = 0;
/** A row of classes for each frame. */
const chroma = floats(MOST_FRAMES * CLASSES);
/** For each row and class, the sum of all smoothed values before both. */
const sums = new StaticArray<f64>((MOST_FRAMES + 1) * (CLASSES + 1));
let frameCount = 0;
let frames: MonoFrames | null = null;

export const items = floats(MOST_FRAMES);

/** Gives the address at which `feed` expects its interleaved floats. */
export function start(rate: i32, channels: i32): usize {
  for (let n = 0; n < SIZE; n++)
    store<f32>(
      at(spectrum.window, n),
      <f32>((0.54 - 0.46 * Math.cos((2 * Math.PI * n) / (SIZE - 1))) * (32768 / 32767.0)),
    );
  for (let bin = FIRST_BIN; bin < END_BIN; bin++) {
    const octave = Math.log2((<f64>bin * LOW_RATE) / SIZE / 27.5);
    const pitchClass = <i32>(CLASSES * (octave - floor(octave)));
    if (runCount == 0 || runClasses[runCount - 1] != pitchClass) runClasses[runCount++] = pitchClass;
    runEnds[runCount - 1] = bin + 1;
  }
  frames = new MonoFrames(rate, channels, SIZE, HOP);
  return frames!.input;
}

export function weigh(channel: i32, share: f32): void {
  store<f32>(at(frames!.weights, channel), share);
}

/** Chromaprint hears 16 bits: what is louder is clipped, and what is no number is silence. */
function roundTo16Bits(from: usize, end: usize): void {
  for (; from < end; from += 16) {
    const whole = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(from), f32x4.splat(32768))));
    const clipped = i32x4.max_s(i32x4.min_s(whole, i32x4.splat(32767)), i32x4.splat(-32768));
    v128.store(from, f32x4.mul(f32x4.convert_i32x4_s(clipped), f32x4.splat(1.0 / 32768)));
  }
}

function fold(row: usize): void {
  const power = spectrum.power;
  for (let run = 0, bin = FIRST_BIN; run < runCount; run++) {
    const end = runEnds[run];
    let fours = f32x4.splat(0);
    for (; bin + 4 <= end; bin += 4) fours = f32x4.add(fours, v128.load(at(power, bin)));
    let sum = sumOfLanes(fours);
    for (; bin < end; bin++) sum += load<f32>(at(power, bin));
    const cell = at(row, runClasses[run]);
    store<f32>(cell, load<f32>(cell) + sum);
  }
}

function takeFrames(): void {
  while (frameCount < MOST_FRAMES) {
    const frame = frames!.next();
    if (frame == 0) return;
    roundTo16Bits(frameCount == 0 ? frame : at(frame, (SIZE - HOP) & ~3), at(frame, SIZE));
    spectrum.measure(frame);
    fold(at(chroma, frameCount++ * CLASSES));
  }
}

/** Takes `count` frames, at most a BLOCK. True once it has heard enough. */
export function feed(count: i32): bool {
  if (frameCount < MOST_FRAMES) {
    frames!.feed(count);
    takeFrames();
  }
  return frameCount == MOST_FRAMES;
}

/** Smooths each row, scales it to unit length, and adds it to `sums`. */
function sumRows(rows: i32): void {
  const smooth = floats(CLASSES);
  for (let row = 0; row < rows; row++) {
    let squares = f32x4.splat(0);
    for (let n = 0; n < CLASSES; n += 4) {
      let sum = f32x4.splat(0);
      for (let tap = 0; tap < SMOOTHING.length; tap++)
        sum = f32x4.add(sum, f32x4.mul(v128.load(at(chroma, (row + tap) * CLASSES + n)), f32x4.splat(SMOOTHING[tap])));
      v128.store(at(smooth, n), sum);
      squares = f32x4.add(squares, f32x4.mul(sum, sum));
    }
    const length = sqrt(sumOfLanes(squares));
    for (let n = 0, before = 0.0; n < CLASSES; n++) {
      if (length >= QUIETEST) before += <f64>load<f32>(at(smooth, n)) / length;
      const above = row * (CLASSES + 1) + n + 1;
      sums[above + CLASSES + 1] = sums[above] + before;
    }
  }
}

function area(row: i32, rows: i32, first: i32, classes: i32): f64 {
  const early = row * (CLASSES + 1) + first;
  const late = early + rows * (CLASSES + 1);
  return sums[late + classes] - sums[late] - sums[early + classes] + sums[early];
}

/** The part of a box that a classifier of this kind holds against the rest of it. */
function part(kind: i32, row: i32, rows: i32, first: i32, classes: i32): f64 {
  const early = rows / 2;
  const lower = classes / 2;
  switch (kind) {
    case 0:
      return area(row, rows, first, classes);
    case 1:
      return area(row, rows, first + lower, classes - lower);
    case 2:
      return area(row + early, rows - early, first, classes);
    case 3:
      return area(row, early, first + lower, classes - lower) + area(row + early, rows - early, first, lower);
    case 4:
      return area(row, rows, first + classes / 3, classes / 3);
    default:
      return area(row + rows / 3, rows / 3, first, classes);
  }
}

function classify(row: i32): u32 {
  let item: u32 = 0;
  for (let n = 0; n < BOXES.length / 4; n++) {
    const first = BOXES[4 * n + 1];
    const classes = BOXES[4 * n + 2];
    const rows = BOXES[4 * n + 3];
    const inside = part(BOXES[4 * n], row, rows, first, classes);
    const value = Math.log((1 + inside) / (1 + area(row, rows, first, classes) - inside));
    let level: u32 = 0;
    for (let step = 0; step < 3; step++) level += <u32>(THRESHOLDS[3 * n + step] <= value);
    // In Gray's code, so that neighbouring levels differ in one bit.
    item = (item << 2) | (level ^ (level >> 1));
  }
  return item;
}

/** Fills `items`, and gives their number. */
export function finish(): i32 {
  if (frameCount < MOST_FRAMES) {
    frames!.end();
    takeFrames();
  }
  const rows = frameCount - SMOOTHING.length + 1;
  const count = max(rows - SPAN + 1, 0);
  sumRows(rows);
  for (let row = 0; row < count; row++) store<u32>(at(items, row), classify(row));
  return count;
}
