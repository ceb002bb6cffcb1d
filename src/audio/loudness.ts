// Gating, by ITU-R BS.1770 and EBU Tech 3341 and 3342. A step is 100 ms, and a power is a weighted mean square.

export interface Loudness {
  /** The K-weighted power of each whole step. */
  steps: Float32Array;
  /** 1 is full scale. */
  samplePeak: number;
  /** The sample peak, unless the true one was asked for. */
  truePeak: number;
}

export const STEPS_A_SECOND = 10;
export const MOMENTARY = 4;
export const SHORT_TERM = 30;

export const toLufs = (power: number): number => 10 * Math.log10(power) - 0.691;
const ABSOLUTE_GATE = 10 ** ((-70 + 0.691) / 10);

/** The mean power of each run of `length` steps. */
export function windowsOf(steps: Float32Array, length: number): Float64Array {
  const windows = new Float64Array(Math.max(0, steps.length - length + 1));
  for (let start = 0; start < windows.length; start++) {
    let sum = 0;
    for (let n = start; n < start + length; n++) sum += steps[n]!;
    windows[start] = sum / length;
  }
  return windows;
}

/** `undefined` if no power reaches the gate. */
function meanFrom(gate: number, tracks: readonly Float64Array[]): number | undefined {
  let [sum, count] = [0, 0];
  for (const powers of tracks) {
    for (const power of powers) {
      if (power < gate) continue;
      sum += power;
      count++;
    }
  }
  return count > 0 ? sum / count : undefined;
}

/** In LUFS, with one gate over all the tracks. `undefined` for silence, and for clips under 400 ms. */
export function integratedLoudness(tracks: readonly Pick<Loudness, 'steps'>[]): number | undefined {
  const blocks = tracks.map(({ steps }) => windowsOf(steps, MOMENTARY));
  const audible = meanFrom(ABSOLUTE_GATE, blocks);
  const gated = audible && meanFrom(Math.max(ABSOLUTE_GATE, audible / 10), blocks);
  return gated && toLufs(gated);
}

/** In LU. `undefined` for silence, and for clips under three seconds. */
export function loudnessRange(steps: Float32Array): number | undefined {
  const windows = windowsOf(steps, SHORT_TERM);
  const audible = meanFrom(ABSOLUTE_GATE, [windows]);
  if (audible === undefined) return undefined;
  const gated = windows.filter((power) => power >= Math.max(ABSOLUTE_GATE, audible / 100)).sort();
  const percentile = (share: number): number => toLufs(gated[Math.round((gated.length - 1) * share)]!);
  return percentile(0.95) - percentile(0.1);
}

const MOST_POINTS = 1000;

/** The short-term loudness about evenly spaced moments, in LUFS. */
export function loudnessCurve(steps: Float32Array): Float32Array {
  const points = Math.min(MOST_POINTS, steps.length);
  const half = Math.max(SHORT_TERM, steps.length / points) / 2;
  return Float32Array.from({ length: points }, (_, point) => {
    const middle = ((point + 0.5) * steps.length) / points;
    const around = steps.subarray(Math.max(0, middle - half), middle + half);
    return toLufs(around.reduce((sum, power) => sum + power, 0) / around.length);
  });
}
