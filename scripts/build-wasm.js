// Puts both WebAssembly modules in dist/wasm. `--debug` builds the engine quickly, with assertions and names.
import { copyFileSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import asc from 'assemblyscript/asc';

mkdirSync('dist/wasm', { recursive: true });
copyFileSync(createRequire(import.meta.url).resolve('sql.js/dist/sql-wasm.wasm'), 'dist/wasm/sqlite.wasm');

const mode = process.argv.includes('--debug') ? ['--debug'] : ['-O3', '--noAssert'];
const { error } = await asc.main(
  ['wasm/index.ts', '--outFile', 'dist/wasm/engine.wasm', '--enable', 'simd', '--exportRuntime', ...mode],
  { stdout: process.stdout, stderr: process.stderr },
);
if (error) process.exit(1);
