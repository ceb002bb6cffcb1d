import { defineConfig } from 'vitest/config';
import { computeThread } from './test/support/compute-thread-plugin.js';

export default defineConfig({
  cacheDir: '.cache/vitest',
  plugins: [computeThread()],
  test: {
    include: ['test/**/*.test.ts'],
    env: { TZ: 'UTC' },
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
