import { loadFingerprintKernel } from '../fingerprint-kernel.js';
import { encodeFingerprint } from '../fingerprints/text.js';
import type { Analyser, SoundFormat } from '../types.js';

declare module '../types.js' {
  interface Analysers {
    /** Chromaprint's, of the first two minutes, as text. Under three seconds give one with no items. */
    fingerprint: { options: object; result: string };
  }
}

const SIDE = Math.SQRT1_2;
/** How FFmpeg, and so `fpcalc`, mixes each speaker into mono, in the order of a WAV file's mask. The fourth is the LFE. */
const SPEAKER_WEIGHTS = [SIDE, SIDE, 1, 0, 0.5, 0.5, SIDE, SIDE, 0.5, 0.5, 0.5];
/** The layouts that FFmpeg assumes, by the number of channels. */
const USUAL_SPEAKERS = [0, 0x4, 0x3, 0xb, 0x107, 0x37, 0x3f, 0x70f, 0x63f];

function weightsOf({ channels, speakers }: SoundFormat): number[] {
  const mask = speakers || USUAL_SPEAKERS[channels] || 0;
  const weights = SPEAKER_WEIGHTS.filter((_, speaker) => mask & (1 << speaker));
  const sum = weights.reduce((total, weight) => total + weight, 0);
  return Array.from({ length: channels }, (_, n) => (sum && channels > 2 ? (weights[n] ?? 0) / sum : 1 / channels));
}

const fingerprint: Analyser<object, string> = async () => {
  const kernel = await loadFingerprintKernel();
  return (format) => {
    const address = kernel.start(format.rate, format.channels);
    weightsOf(format).forEach((weight, channel) => kernel.weigh(channel, weight));
    return {
      hear(samples) {
        new Float32Array(kernel.memory.buffer, address).set(samples);
        return kernel.feed(samples.length / format.channels) !== 0;
      },
      finish() {
        const count = kernel.finish();
        return encodeFingerprint(new Int32Array(kernel.memory.buffer, kernel.items.value as number, count));
      },
    };
  };
};

export default fingerprint;
