// Start-up is most of an unchanged run, so the build is arranged around it:
// - CommonJS, which Node starts faster than modules;
// - V8's bytecode beside the bundle, so that nothing is parsed at run time (a start-up snapshot loads more slowly);
// - our own code, large libraries and Node's slow modules are loaded on first use.
import { chmodSync, cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { saveBytecode } from './bytecode.mjs';
import { writeDeclarations } from './declarations.mjs';
import { noticesFor } from './notices.mjs';
import { bundleParts, LINKED_LIBRARIES } from './parts.mjs';
import { bundleRuby } from './ruby.mjs';

const LAZY_LIBRARIES = [
  'fast-glob',
  'pino',
  'js-yaml',
  'diff',
  'liquidjs',
  'jsonc-parser',
  '@peculiar/x509',
  'reflect-metadata',
  '@valibot/to-json-schema',
];
const fileOf = (library) => `lib/${library.replace(/\W+/g, '-').replace(/^-/, '')}.js`;
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  logLevel: 'warning',
  metafile: true,
  mainFields: ['module', 'main'],
};

const onFirstUse = (libraries) => ({
  name: 'on-first-use',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ path }) =>
      libraries.includes(path) ? { path: `./${fileOf(path)}`, external: true } : undefined,
    );
  },
});

const withEngine = {
  ...common,
  banner: { js: '"use strict";' },
  sourcemap: true,
  sourcesContent: false,
  minify: true,
  lineLimit: 200,
  plugins: [onFirstUse(LAZY_LIBRARIES)],
  supported: { 'dynamic-import': false },
  // proper-lockfile is handed its own file functions, so it has no use for graceful-fs. Nor for signal-exit,
  // which is slow to load: the run releases the lock itself, and a dead run's lock is taken at once.
  alias: { 'graceful-fs': 'node:fs', 'signal-exit': './scripts/no-exit-hook.cjs' },
};

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
const bundles = await Promise.all([
  build({
    ...common,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/agent.js',
    banner: { js: '#!/usr/bin/env node' },
  }),
  bundleParts({
    ...withEngine,
    external: ['./import-plugin.js'],
    plugins: [onFirstUse(LAZY_LIBRARIES.filter((library) => !LINKED_LIBRARIES.includes(library)))],
  }),
  build({ ...withEngine, entryPoints: ['src/index.ts'], outfile: 'dist/index.js' }),
  build({ ...common, entryPoints: ['src/cli/plugins/import.ts'], outfile: 'dist/import-plugin.js' }),
  build({ ...common, entryPoints: ['src/cli/plugins/hooks.ts'], outfile: 'dist/plugin-hooks.mjs', format: 'esm' }),
  build({ ...common, entryPoints: ['src/host/files/relay/child.ts'], outfile: 'dist/relay.js' }),
  build({ ...common, entryPoints: ['src/host/decryption/child.ts'], outfile: 'dist/lib/decrypt.js', minify: true }),
  ...LAZY_LIBRARIES.map((library) =>
    build({
      ...common,
      stdin: { contents: `module.exports = require('${library}');`, resolveDir: '.' },
      outfile: `dist/${fileOf(library)}`,
    }),
  ),
]);
chmodSync('dist/agent.js', 0o755);
for (const name of ['bridge', 'facts', 'manifest']) bundleRuby(name);
cpSync('src/catalog/written/standard', 'dist/standard', { recursive: true });
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  noticesFor(bundles.flat().flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
writeDeclarations('src/index.ts', 'dist/types');
saveBytecode('dist', [process.execPath]);
