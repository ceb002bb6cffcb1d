import { inBlocks } from './in-blocks.js';
import { loadKernel } from './kernels.js';
import { STEPS_A_SECOND, type Loudness } from './loudness.js';
import type { Listener, SoundFormat } from './types.js';

interface Kernel {
  memory: WebAssembly.Memory;
  start(rate: number, channels: number, frames: number, withTruePeak: boolean): number;
  setWeight(channel: number, weight: number): void;
  feed(frames: number): number;
  samplePeak(): number;
  truePeak(): number;
}

// Bits of a WAV file's channel mask.
const [LOW_FREQUENCY, BACK, SIDES] = [0x8, 0x30, 0x600];
/** Quadraphonic, 5.0, 5.1, 6.1 and 7.1. */
const USUAL_SPEAKERS: Record<number, number> = { 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };

/** Speakers beside the listener count for more. Back ones stand there, unless there are side ones too. */
function weightsOf({ channels, speakers }: SoundFormat): number[] {
  const mask = speakers || (USUAL_SPEAKERS[channels] ?? 0);
  const beside = mask & SIDES ? SIDES : BACK;
  const bits = Array.from({ length: 31 }, (_, n) => 1 << n).filter((bit) => mask & bit);
  return Array.from({ length: channels }, (_, channel) => {
    const bit = bits[channel] ?? 0;
    return bit === LOW_FREQUENCY && channels > 1 ? 0 : bit & beside ? 1.41 : 1;
  });
}

export async function loudnessListener(truePeak: boolean): Promise<(format: SoundFormat) => Listener<Loudness>> {
  const kernel = await loadKernel<Kernel>(new URL('../../dist/wasm/loudness.kernel.wasm', import.meta.url));
  return (format) => {
    const { rate, channels } = format;
    const stepFrames = Math.max(1, Math.round(rate / STEPS_A_SECOND));
    const address = kernel.start(rate, channels, stepFrames, truePeak);
    const input = new Float32Array(kernel.memory.buffer, address, stepFrames * channels);
    weightsOf(format).forEach((weight, channel) => kernel.setWeight(channel, weight));
    const steps: number[] = [];
    const blocks = inBlocks(input, () => steps.push(kernel.feed(stepFrames) / stepFrames));
    return {
      hear: blocks.hear,
      finish() {
        // The last part of a step counts for the peak alone.
        kernel.feed(blocks.waiting() / channels);
        return { steps: Float32Array.from(steps), samplePeak: kernel.samplePeak(), truePeak: kernel.truePeak() };
      },
    };
  };
}
