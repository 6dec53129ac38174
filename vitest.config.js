import { defineConfig } from 'vitest/config';

// The timeout only ends a hang; no test asserts a speed.
export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 900_000,
    maxConcurrency: 2,
  },
});
