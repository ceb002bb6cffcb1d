import { loadKernel, type HearingKernel, type Kernel } from './kernels.js';

interface TempoKernel extends HearingKernel {
  FRAME_RATE: { value: number };
  frameCount(): number;
  findOnsets(): number;
  onsetLikeness(delay: number): number;
  backbeatLikeness(delay: number): number;
}

export const loadTempoKernel = (): Promise<Kernel<TempoKernel>> =>
  loadKernel(new URL('../../dist/wasm/tempo.kernel.wasm', import.meta.url));

const [SLOWEST, FASTEST, STEP] = [50, 220, 1.001];
/** Half and double a tempo fit the music too. Of those, the one nearer to this is favoured. */
const USUAL = 140;
/** How much it counts that bass drum and snare take turns at a tempo. */
const BACKBEAT = 0.25;
/** A tempo at which every other beat is empty is double the true one. */
const LEAST_OFFBEAT = 0.2;
const LEAST_SECONDS = 4;
/** Music has 5 and more. */
const LEAST_ONSETS = 1;
/** Noise is alike to itself by chance, by up to this over the root of its frames. */
const CHANCE = 4;

/** Reads a likeness between its frames, by a parabola, as peaks are narrow. */
function between(likeness: (delay: number) => number): (delay: number) => number {
  const known: number[] = [];
  const at = (delay: number): number => (known[delay] ??= likeness(delay));
  return (delay) => {
    const near = Math.round(delay);
    const [before, middle, after, part] = [at(near - 1), at(near), at(near + 1), delay - near];
    return middle + (part * (after - before + part * (after + before - 2 * middle))) / 2;
  };
}

/** Beats a minute of what the kernel has heard, or `null` where there is no steady beat. */
export function tempoOf(kernel: TempoKernel): number | null {
  const [frames, frameRate] = [kernel.frameCount(), kernel.FRAME_RATE.value];
  if (frames < LEAST_SECONDS * frameRate || !(kernel.findOnsets() > LEAST_ONSETS)) return null;
  const [onsets, backbeat] = [between(kernel.onsetLikeness), between(kernel.backbeatLikeness)];
  let best = { bpm: 0, score: 0, pulse: 0 };
  for (let bpm = SLOWEST; bpm <= FASTEST; bpm *= STEP) {
    const beat = (60 * frameRate) / bpm;
    if (onsets(beat) < LEAST_OFFBEAT * onsets(2 * beat)) continue;
    const pulse = (onsets(beat) + onsets(2 * beat) + onsets(4 * beat)) / 3;
    const fit = pulse + BACKBEAT * (backbeat(2 * beat) - backbeat(beat));
    const score = fit * Math.exp(-0.5 * Math.log2(bpm / USUAL) ** 2);
    if (score > best.score) best = { bpm, score, pulse };
  }
  return best.pulse > CHANCE / Math.sqrt(frames) ? best.bpm : null;
}
