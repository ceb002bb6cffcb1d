import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'vite';

const ROOT = join(import.meta.dirname, '../..');

/** A thread cannot load TypeScript, so the tests' threads run a fresh build of the source. */
export function computeThread(): Plugin {
  const outDir = join(ROOT, '.cache/compute-thread');
  return {
    name: 'compute-thread',
    enforce: 'pre',
    async transform(code, id) {
      if (!id.endsWith('src/hosts/node/compute.ts')) return undefined;
      await build({
        configFile: false,
        root: ROOT,
        publicDir: false,
        logLevel: 'error',
        build: {
          ssr: 'src/hosts/node/compute-thread.ts',
          outDir,
          emptyOutDir: false,
          // Two folders deep, as in the package: from there the code finds its WebAssembly.
          rollupOptions: { output: { chunkFileNames: '[name]-[hash].js' } },
        },
      });
      const built = pathToFileURL(join(outDir, 'compute-thread.js'));
      return code.replace("'./compute-thread.js'", JSON.stringify(built));
    },
  };
}
