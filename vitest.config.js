import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const cores = availableParallelism();
const CASES = 'test/conformance/conformance.test.ts';
// The timeout only ends a hang; no test asserts a speed.
const shared = { setupFiles: ['test/support/setup.ts'], testTimeout: 900_000 };

// Tests often wait for a timeout, a lock or a login, so each core gets two. The cases are all in one file, which takes
// every core after the other files have ended. More load than that would make the cases that race a timeout flaky.
export default defineConfig({
  test: {
    maxWorkers: cores,
    projects: [
      { test: { ...shared, name: 'tests', include: ['test/**/*.test.ts'], exclude: [CASES], maxConcurrency: 2 } },
      { test: { ...shared, name: 'cases', include: [CASES], maxConcurrency: 2 * cores, sequence: { groupOrder: 1 } } },
    ],
  },
});
