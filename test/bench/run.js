// `npm run bench`: builds Chard and the benchmark, which is TypeScript, and runs main.ts.
import { execFileSync } from 'node:child_process';
import { build } from 'vite';

const skipsBuild = ['--no-build', '--help'].some((flag) => process.argv.includes(flag));
if (!skipsBuild) execFileSync('npm', ['run', 'build'], { stdio: ['ignore', 2, 2] });

const quiet = { configFile: false, publicDir: false, logLevel: 'error', cacheDir: '.cache/vite' };
// Two folders deep, like dist/lib, so that the URLs of dist/wasm hold.
await build({
  ...quiet,
  build: {
    ssr: true,
    target: 'es2023',
    outDir: '.cache/bench',
    rolldownOptions: {
      input: { main: 'test/bench/main.ts', 'in-node': 'test/bench/in-node.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
await build({
  ...quiet,
  root: 'test/bench/page',
  base: './',
  worker: { format: 'es' },
  build: { target: 'es2023', assetsInlineLimit: 0, outDir: '../../../.cache/bench/page' },
});

await import('../../.cache/bench/main.js');
