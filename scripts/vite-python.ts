import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Plugin } from 'vite';

const TYPES = new Map([
  ['pyodide.mjs', 'text/javascript'],
  ['pyodide.asm.mjs', 'text/javascript'],
  ['pyodide.asm.wasm', 'application/wasm'],
  ['pyodide-lock.json', 'application/json'],
  ['python_stdlib.zip', 'application/zip'],
]);

const read = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(`pyodide/${name}`));
const { version } = JSON.parse(read('package.json').toString()) as { version: string };

/** Keep these out of the service worker's precache: most people never need their 13 MB. */
export const PYTHON_FILES = 'python/**';

/** For Workbox's `runtimeCaching`. The cache is named by version, so that files of two versions never meet. */
export const PYTHON_CACHING = {
  urlPattern: /\/python\/(pyodide|python_stdlib)[^/]*$/,
  handler: 'CacheFirst',
  options: { cacheName: `python-${version}` },
} as const;

/** Puts Pyodide's files in `python/`, beside the app. */
export function python(): Plugin {
  return {
    name: 'chard-python',
    generateBundle() {
      for (const name of TYPES.keys()) this.emitFile({ type: 'asset', fileName: `python/${name}`, source: read(name) });
    },
    configureServer(server) {
      server.middlewares.use('/python', (request, response, next) => {
        const name = request.url?.replace(/^\/|\?.*/g, '') ?? '';
        const type = TYPES.get(name);
        if (type) response.setHeader('Content-Type', type).end(read(name));
        else next();
      });
    },
  };
}
