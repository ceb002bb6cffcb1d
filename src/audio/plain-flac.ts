import { loadKernel } from './kernels.js';
import type { Layout } from './layout.js';
import { BLOCK_FRAMES, type ByteSource, type SoundFormat } from './types.js';

interface Exports {
  inputAddress(): number;
  outputAddress(): number;
  begin(size: number): void;
  bytesRead(): number;
  decodeFrame(rate: number, channels: number, bits: number): number;
}

const INPUT_BYTES = 1 << 20;
const MOST_SAMPLES = 2 * 65_536;
/** More is read once fewer bytes are left. Encoders' frames are a tenth of this. */
const LARGEST_FRAME = 1 << 18;
const [CENTRE, LEFT_AND_RIGHT] = [4, 3];

/**
 * Decodes a sound FLAC file of the usual kind, in half the time that FFmpeg's WebAssembly takes. Gives false for any
 * other, perhaps after some blocks: FFmpeg then starts over, and names the damage.
 */
export async function decodePlainFlac(
  file: ByteSource,
  { flac, span }: Layout,
  onBlock: (samples: Float32Array, format: SoundFormat) => void,
): Promise<boolean> {
  if (flac?.start === undefined || flac.channels > 2 || flac.bits > 24 || !flac.rate) return false;
  const { rate, channels, bits } = flac;
  const format = { rate, channels, speakers: channels === 1 ? CENTRE : LEFT_AND_RIGHT };
  const kernel = await loadKernel<Exports>(new URL('../../dist/wasm/flac.kernel.wasm', import.meta.url));
  const input = new Uint8Array(kernel.memory.buffer, kernel.inputAddress(), INPUT_BYTES);
  const output = new Float32Array(kernel.memory.buffer, kernel.outputAddress(), MOST_SAMPLES);

  function decodeFrame(): number {
    try {
      return kernel.decodeFrame(rate, channels, bits);
    } catch {
      // A damaged frame can lead it out of its memory.
      return 0;
    }
  }

  for (let position = flac.start; position < span.end; position += kernel.bytesRead()) {
    const size = file.read(input.subarray(0, Math.min(INPUT_BYTES, span.end - position)), position);
    const enough = size < INPUT_BYTES ? size : size - LARGEST_FRAME;
    kernel.begin(size);
    do {
      const count = decodeFrame() * channels;
      if (count === 0) return false;
      for (let at = 0; at < count; at += BLOCK_FRAMES * channels) {
        onBlock(output.subarray(at, Math.min(count, at + BLOCK_FRAMES * channels)), format);
      }
    } while (kernel.bytesRead() < enough);
  }
  return flac.start < span.end;
}
