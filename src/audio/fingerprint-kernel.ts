import { loadKernel } from './kernels.js';

/** The exports of wasm/audio/fingerprint.kernel.ts. */
interface FingerprintKernel {
  items: WebAssembly.Global;
  start(rate: number, channels: number): number;
  weigh(channel: number, share: number): void;
  feed(frames: number): number;
  finish(): number;
}

export const loadFingerprintKernel = (): Promise<FingerprintKernel & { memory: WebAssembly.Memory }> =>
  loadKernel<FingerprintKernel>(new URL('../../dist/wasm/fingerprint.kernel.wasm', import.meta.url));
