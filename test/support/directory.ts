import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { test as plain } from 'vitest';

/** A test that is given an empty `directory` of its own. */
export const test = plain.extend({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads the fixtures that one needs from this pattern
  directory: async ({}, use) => {
    const directory = realpathSync(mkdtempSync(`${tmpdir()}/catalog-agent-test-`));
    await use(directory);
    rmSync(directory, { recursive: true, force: true });
  },
});
