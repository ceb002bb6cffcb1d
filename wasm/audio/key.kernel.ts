// Adds up how long each pitch sounds, whatever its octave.
import { Spectrum } from './fft';
import { at, floats } from './floats';
import { LOW_RATE, MonoFrames } from './resample';

const SIZE = 4096;
/** Ten to a semitone, from C, so that the tuning can be found afterwards. */
export const STEPS: i32 = 120;
const MIDDLE_C = 261.626;
const FIRST_BIN = (50 * SIZE) / LOW_RATE;
const LAST_BIN = (2000 * SIZE) / LOW_RATE;
/** Peaks that are 40 dB under a frame's highest, or 80 dB under full scale, are noise. */
const FLOOR: f32 = 1e-4;
const SILENCE: f32 = 0.01;

let frames: MonoFrames | null = null;
const spectrum = new Spectrum(SIZE);
const ofFrame = floats(STEPS);
const totals = floats(STEPS);

export function open(rate: i32, channels: i32): usize {
  frames = new MonoFrames(rate, channels, SIZE, SIZE / 2);
  return frames!.input;
}

function powerAt(bin: i32): f32 {
  return load<f32>(at(spectrum.power, bin));
}

/** Every frame that sounds counts the same, so that a loud passage does not decide alone. */
function addPeaks(): void {
  let floor = SILENCE;
  for (let bin = FIRST_BIN; bin <= LAST_BIN; bin++) floor = max(floor, FLOOR * powerAt(bin));
  memory.fill(ofFrame, 0, STEPS << 2);
  let sum: f32 = 0;
  for (let bin = FIRST_BIN; bin <= LAST_BIN; bin++) {
    const power = powerAt(bin);
    if (!(power > floor && power > powerAt(bin - 1) && power >= powerAt(bin + 1))) continue;
    // A parabola through three bins finds the pitch between them, which low notes need.
    const below = Mathf.log(powerAt(bin - 1) / power + 1e-12);
    const above = Mathf.log(powerAt(bin + 1) / power + 1e-12);
    const frequency = ((<f64>bin + (0.5 * (below - above)) / min(below + above, -1e-6)) * LOW_RATE) / SIZE;
    const step = at(ofFrame, <i32>nearest((Math.log2(frequency / MIDDLE_C) + 4) * STEPS) % STEPS);
    store<f32>(step, load<f32>(step) + sqrt(power));
    sum += sqrt(power);
  }
  if (sum == 0) return;
  for (let n = 0; n < STEPS; n++) store<f32>(at(totals, n), load<f32>(at(totals, n)) + load<f32>(at(ofFrame, n)) / sum);
}

export function hear(length: i32): bool {
  frames!.feed(length);
  for (let frame = frames!.next(); frame; frame = frames!.next()) {
    spectrum.measure(frame);
    addPeaks();
  }
  return false;
}

/** STEPS floats. */
export function pitches(): usize {
  return totals;
}
