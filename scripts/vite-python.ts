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

/** Named by version: the service worker keeps these files for good, and those of two versions must never meet. */
const FOLDER = `python-${version}`;

/** Puts Pyodide's files beside the app, and their folder's name in `import.meta.env.PYTHON_FOLDER`. */
export function python(): Plugin {
  return {
    name: 'chard-python',
    config: () => ({ define: { 'import.meta.env.PYTHON_FOLDER': JSON.stringify(FOLDER) } }),
    generateBundle() {
      for (const name of TYPES.keys())
        this.emitFile({ type: 'asset', fileName: `${FOLDER}/${name}`, source: read(name) });
    },
    configureServer(server) {
      server.middlewares.use(`/${FOLDER}`, (request, response, next) => {
        const name = request.url?.replace(/^\/|\?.*/g, '') ?? '';
        const type = TYPES.get(name);
        if (type) response.setHeader('Content-Type', type).end(read(name));
        else next();
      });
    },
  };
}
