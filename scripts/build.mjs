// Bundles the agent as CommonJS, which Node starts faster than modules. Libraries that most runs
// never need get a bundle each, so that they cost nothing until first used.
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const LAZY = ['execa', 'fast-glob', 'pino', 'yaml', 'diff', 'jsonc-parser', '@valibot/to-json-schema'];
const fileOf = (library) => `lib/${library.replace(/\W+/g, '-').replace(/^-/, '')}.js`;
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  logLevel: 'warning',
  mainFields: ['module', 'main'],
};

const lazyLibraries = {
  name: 'lazy-libraries',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ path }) =>
      LAZY.includes(path) ? { path: `./${fileOf(path)}`, external: true } : undefined,
    );
  },
};

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
await Promise.all([
  build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/agent.js',
    banner: { js: '#!/usr/bin/env node' },
    plugins: [lazyLibraries],
    supported: { 'dynamic-import': false },
    // proper-lockfile is handed its own file functions, so it has no use for graceful-fs.
    alias: { 'graceful-fs': 'node:fs' },
  }),
  ...LAZY.map((library) =>
    build({
      ...common,
      stdin: { contents: `module.exports = require('${library}');`, resolveDir: '.' },
      outfile: `dist/${fileOf(library)}`,
    }),
  ),
]);
chmodSync('dist/agent.js', 0o755);
