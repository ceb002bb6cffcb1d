import { msg } from '../i18n/message.js';
import { ChardError } from './errors.js';

const modules = {
  engine: new URL('../../dist/wasm/engine.wasm', import.meta.url),
  sqlite: new URL('../../dist/wasm/sqlite.wasm', import.meta.url),
};

/** The bytes of a WebAssembly module that ships with Chard, in Node, a page or a worker. */
export const loadWasm = (name: keyof typeof modules): Promise<ArrayBuffer> => loadWasmAt(modules[name]);

export async function loadWasmAt(url: URL): Promise<ArrayBuffer> {
  if (url.protocol === 'file:') return new Uint8Array(process.getBuiltinModule('node:fs').readFileSync(url)).buffer;
  const response = await fetch(url);
  if (!response.ok)
    throw new ChardError(
      msg('not-loaded', '{path} could not be loaded (HTTP {status})', { path: url.pathname, status: response.status }),
    );
  return response.arrayBuffer();
}
