// Puts the WebAssembly modules in dist/wasm: all, or those that are named. `--debug` builds quickly, with assertions.
import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import asc from 'assemblyscript/asc';

mkdirSync('dist/wasm', { recursive: true });
copyFileSync(createRequire(import.meta.url).resolve('sql.js/dist/sql-wasm.wasm'), 'dist/wasm/sqlite.wasm');

const modules = new Map([['engine', ['wasm/index.ts', '--exportRuntime']]]);
for (const file of readdirSync('wasm/audio').filter((name) => name.endsWith('.kernel.ts')))
  modules.set(file.replace('.kernel.ts', '.kernel'), [
    `wasm/audio/${file}`,
    '--runtime',
    'stub',
    '--use',
    'abort=',
    '--disableWarning',
    '112',
  ]);

const words = process.argv.slice(2);
const names = words.filter((word) => word !== '--debug');
const mode = words.includes('--debug') ? ['--debug'] : ['-O3', '--noAssert'];
for (const [name, source] of modules) {
  if (names.length > 0 && !names.includes(name.replace('.kernel', ''))) continue;
  const { error } = await asc.main([...source, '--outFile', `dist/wasm/${name}.wasm`, '--enable', 'simd', ...mode], {
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) process.exit(1);
}
