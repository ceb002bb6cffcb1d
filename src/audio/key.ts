import { loadKernel, type HearingKernel, type Kernel } from './kernels.js';

interface KeyKernel extends HearingKernel {
  STEPS: { value: number };
  pitches(): number;
}

export const loadKeyKernel = (): Promise<Kernel<KeyKernel>> =>
  loadKernel(new URL('../../dist/wasm/key.kernel.wasm', import.meta.url));

const NOTES = 'C C# D D# E F F# G G# A A# B'.split(' ');
/** How much each note above the tonic is played in major and in minor keys, after Albrecht and Shanahan (2013). */
const PROFILES = {
  '': [238, 6, 111, 6, 137, 94, 16, 214, 9, 80, 8, 81],
  m: [220, 6, 104, 123, 19, 103, 12, 214, 62, 22, 61, 52],
};
/** A note's overtones sound its fifth too. */
const OVERTONE = 0.1;
/** In frames that sound, of which there are five a second. */
const LEAST_FRAMES = 10;
/** Noise and drums are in no tuning. 1 means that every pitch is exactly on a note. */
const LEAST_IN_TUNE = 0.05;
/** A drone on one note is in no key. */
const MOST_OF_ONE_NOTE = 0.9;

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/** Twelve notes from finer steps, in the tuning that the music has: tapes and old records are often not at 440 Hz. */
function notesOf(pitches: readonly number[]): { notes: number[]; inTune: number } {
  const turn = (step: number): number => (2 * Math.PI * 12 * step) / pitches.length;
  const along = (wave: (angle: number) => number): number => sum(pitches.map((each, step) => each * wave(turn(step))));
  const [sine, cosine] = [along(Math.sin), along(Math.cos)];
  const tuning = Math.atan2(sine, cosine);
  const notes = NOTES.map(() => 0);
  pitches.forEach((weight, step) => {
    const angle = turn(step) - tuning;
    notes[Math.round(angle / (2 * Math.PI) + 12) % 12]! += weight * Math.cos(angle / 2) ** 2;
  });
  return { notes, inTune: Math.hypot(sine, cosine) / sum(pitches) };
}

/** About their mean, and as a share of it. */
function centred(values: readonly number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value / mean - 1);
}

/** The key of what the kernel has heard, such as `C#m`, or `null` where no notes stand out. */
export function keyOf(kernel: Kernel<KeyKernel>): string | null {
  const pitches = [...new Float32Array(kernel.memory.buffer, kernel.pitches(), kernel.STEPS.value)];
  const { notes, inTune } = notesOf(pitches);
  if (sum(pitches) < LEAST_FRAMES || !(inTune >= LEAST_IN_TUNE)) return null;
  if (Math.max(...notes) > MOST_OF_ONE_NOTE * sum(notes)) return null;
  const keys = Object.entries(PROFILES).flatMap(([mode, played]) => {
    const heard = centred(played.map((share, n) => share + OVERTONE * played[(n + 5) % 12]!));
    return NOTES.map((tonic, shift) => ({
      name: tonic + mode,
      fit: sum(heard.map((share, n) => share * notes[(n + shift) % 12]!)) / Math.hypot(...heard),
    }));
  });
  return keys.reduce((best, key) => (key.fit > best.fit ? key : best)).name;
}
