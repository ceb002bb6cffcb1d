import { loadKernel } from './kernels.js';

interface Exports {
  inputAddress(): number;
  feed(count: number, bits: number): void;
  finish(): number;
}

const MOST_SAMPLES = 65_536;

/** The MD5 of samples as FLAC signs them, for up to 24 bits. */
export async function startMd5(bits: number): Promise<{ add(samples: Float32Array): void; digest(): Uint8Array }> {
  const kernel = await loadKernel<Exports>(new URL('../../dist/wasm/md5.kernel.wasm', import.meta.url));
  const input = new Float32Array(kernel.memory.buffer, kernel.inputAddress(), MOST_SAMPLES);
  return {
    add(samples) {
      for (let at = 0; at < samples.length; at += MOST_SAMPLES) {
        const piece = samples.subarray(at, at + MOST_SAMPLES);
        input.set(piece);
        kernel.feed(piece.length, bits);
      }
    },
    digest: () => new Uint8Array(kernel.memory.buffer, kernel.finish(), 16).slice(),
  };
}
