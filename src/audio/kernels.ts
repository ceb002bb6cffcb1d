import { loadWasmAt } from '../util/wasm.js';

const compiled = new Map<string, WebAssembly.Module>();

/**
 * A fresh instance of a module of `wasm/audio`. Give its address as
 * `new URL('../../dist/wasm/NAME.kernel.wasm', import.meta.url)`, from a file of this folder, so that it holds in every build.
 */
export async function loadKernel<Exports>(url: URL): Promise<Exports & { memory: WebAssembly.Memory }> {
  const module = compiled.get(url.href) ?? (await WebAssembly.compile(await loadWasmAt(url)));
  compiled.set(url.href, module);
  return (await WebAssembly.instantiate(module)).exports as Exports & { memory: WebAssembly.Memory };
}
