import { loadWasmAt } from '../util/wasm.js';
import type { SoundFormat } from './types.js';

export type Kernel<Exports> = Exports & { memory: WebAssembly.Memory };

export interface HearingKernel {
  /** Gives the address at which it takes a block of samples. */
  open(rate: number, channels: number): number;
  /** Not 0 once it has heard enough. */
  hear(frames: number): number;
}

const compiled = new Map<string, WebAssembly.Module>();

/**
 * A fresh instance of a module of `wasm/audio`. Give its address as
 * `new URL('../../dist/wasm/NAME.kernel.wasm', import.meta.url)`, from a file of this folder, so that it holds in every build.
 */
export async function loadKernel<Exports>(url: URL): Promise<Kernel<Exports>> {
  const module = compiled.get(url.href) ?? (await WebAssembly.compile(await loadWasmAt(url)));
  compiled.set(url.href, module);
  return (await WebAssembly.instantiate(module)).exports as Kernel<Exports>;
}

/** A listener's `hear`, which hands each block to the kernel. */
export function feeding(kernel: Kernel<HearingKernel>, format: SoundFormat): (samples: Float32Array) => boolean {
  const input = kernel.open(format.rate, format.channels);
  return (samples) => {
    new Float32Array(kernel.memory.buffer, input, samples.length).set(samples);
    return kernel.hear(samples.length / format.channels) !== 0;
  };
}
