import { defineConfig } from 'vite';

// Chunks stay flat in dist/lib, two folders deep like src/util, so that the URLs of dist/wasm hold from both.
export default defineConfig({
  publicDir: false,
  cacheDir: '.cache/vite',
  build: {
    ssr: true,
    target: 'es2023',
    outDir: 'dist/lib',
    rolldownOptions: {
      input: {
        index: 'src/index.ts',
        cli: 'src/hosts/node/cli.ts',
        'compute-thread': 'src/hosts/node/compute-thread.ts',
      },
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
});
