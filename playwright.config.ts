import { defineConfig } from '@playwright/test';

// The tests run the built app (`npm run build`) in the Chromium that is on PATH, or that CHROMIUM names.
export default defineConfig({
  testDir: 'e2e',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 1,
  forbidOnly: !!process.env.CI,
  // The second try only tells a flaky test from a broken one: both fail the run.
  failOnFlakyTests: true,
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
});
