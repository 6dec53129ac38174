// The linter holds the code to its layers. A rule that allowed too much would pass in silence, so each is tried here.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { expect } from 'vitest';
import { test } from '../support/directory.ts';
import { execute, ROOT } from '../support/scratch.ts';

const REFUSED = [
  ['src/common', 'src/host/host.ts'],
  ['src/host/files', 'src/sdk/index.ts'],
  ['src/sdk', 'node:fs'],
  ['src/catalog', 'src/graph/build.ts'],
  ['src/report', 'src/store/state.ts'],
  ['src/store', 'src/engine/run.ts'],
  ['src/engine', 'src/features/undo/index.ts'],
  ['src/engine', 'providers/index.ts'],
  ['src/features/watch', 'src/features/undo/index.ts'],
  ['src/cli/commands', 'providers/index.ts'],
  ['src/new-folder', 'src/common/paths.ts'],
  ['providers', 'providers/mount/index.ts'],
  ['providers/files/file', 'providers/mount/index.ts'],
  ['providers/files/file', 'src/host/host.ts'],
  ['providers/files/file', 'node:child_process'],
  ['providers/shared', 'providers/mount/index.ts'],
  ['providers/shared/mounts', 'node:fs/promises'],
];
const ALLOWED = [
  ['src/engine', 'src/store/state.ts'],
  ['src/store', 'node:fs'],
  ['src/features/watch', 'src/engine/run.ts'],
  ['providers', 'providers/shared/packages.ts'],
  ['providers/mount', 'src/sdk/index.ts'],
  ['providers/mount', 'node:path'],
  ['providers/accounts/user', 'providers/files/tree/tree.ts'],
];

test('the linter refuses imports against the layers and circles of types, and only those', async ({ directory }) => {
  const write = (file, text) => {
    mkdirSync(dirname(`${directory}/${file}`), { recursive: true });
    writeFileSync(`${directory}/${file}`, text);
  };
  const files = [...REFUSED, ...ALLOWED].map(([folder, target], index) => {
    const isBuiltIn = target.startsWith('node:');
    if (!isBuiltIn) write(target, 'export const a = 1;\n');
    write(
      `${folder}/case${index}.ts`,
      `export { a } from '${isBuiltIn ? target : `./${relative(folder, target)}`}';\n`,
    );
    return `${folder}/case${index}.ts`;
  });
  write('src/common/a.ts', "import type { B } from './b.ts';\nexport type A = B[];\n");
  write('src/common/b.ts', "import type { A } from './a.ts';\nexport type B = { a: A };\n");

  const args = ['--config', `${ROOT}/.dependency-cruiser.mjs`, '--output-type', 'json', 'src', 'providers'];
  const { stdout } = await execute(`${ROOT}/node_modules/.bin/depcruise`, args, { cwd: directory });
  const found = JSON.parse(stdout).summary.violations.map(({ rule, from }) => `${rule.name} ${from}`);
  const expected = files.slice(0, REFUSED.length).map((file) => `not-in-allowed ${file}`);
  expect(found.sort()).toEqual(['no-circle src/common/a.ts', ...expected].sort());
});
