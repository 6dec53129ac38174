// The linter holds the code to its layers. A rule that matched nothing would pass in silence, so each is tried here.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { test } from '../support/directory.ts';
import { execute, ROOT } from '../support/scratch.ts';

const FORBIDDEN = [
  ['src/common', '../host/host.ts'],
  ['src/host/files', '../../sdk/index.ts'],
  ['src/sdk', '../catalog/load.ts'],
  ['src/sdk', 'node:fs'],
  ['src/catalog', '../graph/build.ts'],
  ['src/graph', '../engine/run.ts'],
  ['src/report', '../store/state.ts'],
  ['src/store', '../engine/run.ts'],
  ['src/catalog', '../ruby/bridge.ts'],
  ['src/ruby', '../engine/run.ts'],
  ['src/store', '../server/client.ts'],
  ['src/server', '../engine/run.ts'],
  ['src/engine', '../../providers/index.ts'],
  ['src/engine', '../cli/flags.ts'],
  ['src/cli/commands', '../../../providers/index.ts'],
  ['providers', './mount/index.ts'],
  ['providers', '../src/engine/run.ts'],
  ['providers/file', '../mount/index.ts'],
  ['providers/file', '../../src/host/host.ts'],
  ['providers/file', 'node:child_process'],
  ['providers/file', 'execa'],
  ['providers/shared', '../user/index.ts'],
  ['providers/shared/files', '../../user/index.ts'],
  ['providers/shared/files', 'node:fs/promises'],
];
const ALLOWED = [
  ['src/engine', '../store/state.ts'],
  ['providers', './shared/packages.ts'],
  ['providers/file', '../../src/sdk/index.ts'],
  ['providers/shared/files', '../mounts/origins.ts'],
];

test('the linter refuses imports against the layers, and only those', async ({ directory }) => {
  writeFileSync(`${directory}/biome.json`, readFileSync(`${ROOT}/biome.json`));
  const files = [...FORBIDDEN, ...ALLOWED].map(([folder, imported], index) => {
    const file = `${folder}/case${index}.ts`;
    mkdirSync(dirname(`${directory}/${file}`), { recursive: true });
    writeFileSync(`${directory}/${file}`, `export { a } from '${imported}';\n`);
    return file;
  });
  const args = ['lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', '.'];
  const { stdout } = await execute(`${ROOT}/node_modules/.bin/biome`, args, { cwd: directory });
  const refused = files.filter((file) => new RegExp(`noRestrictedImports,file=[^,]*${file}`).test(stdout));
  expect(refused).toEqual(files.slice(0, FORBIDDEN.length));
});
