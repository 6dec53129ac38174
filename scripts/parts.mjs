// Bundles the command in parts, so that a run loads only the code that it uses. The source imports as usual: an import
// that crosses from one part into another becomes a call to the linker, src/cli/linker.ts.
import { writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';

const ENTRY = 'src/cli/main.ts';
/** Most runs need these, so they get bytecode too. Other libraries are copied into each part, or are files of their own. */
export const LINKED_LIBRARIES = ['commander', 'execa'];
/**
 * How each part's paths begin. The first match counts, a type is a part of its own, and the rest is the core: what an
 * unchanged run over files needs. A misplaced file only costs time.
 */
const PARTS = Object.entries({
  core: [
    'providers/index.ts',
    'providers/files/file/',
    'providers/shared/accounts/relations.ts',
    'src/catalog/written/variables.ts',
    'src/cli/commands/apply.ts',
    'src/host/watch/writers.ts',
    'src/features/ruby/options.ts',
  ],
  accounts: ['providers/shared/accounts/', 'providers/accounts/'],
  children: [
    ...within('src/host/commands/', 'command', 'confined', 'fifo', 'output'),
    'providers/shared/commands/',
    'src/host/files/relay/',
  ],
  commands: [
    ...within('src/', 'catalog/export', 'features/undo/restore', 'graph/render'),
    'src/catalog/schema/',
    'src/cli/commands/',
  ],
  'dry-run': ['src/host/dry-run/'],
  execa: ['execa'],
  facts: ['src/facts/'],
  mounts: ['providers/shared/mounts/'],
  plugins: ['src/sdk/simple/'],
  ruby: ['src/host/ruby/', 'src/features/ruby/'],
  server: [...within('src/', 'cli/server-flags', 'engine/pull', 'engine/server-supplier'), 'src/features/pull/'],
  shared: within('providers/shared/', 'files/line-purge', 'packages', 'ruby-regexp', 'yum-repositories'),
  ssh: ['providers/shared/ssh/'],
  trees: within('providers/files/tree/', 'inputs', 'mount-use', 'purge', 'remove', 'served-source', 'source', 'tree'),
  undo: [...within('src/features/undo/', 'entries', 'index', 'net-changes', 'plan'), 'src/store/journal/reader.ts'],
  watch: ['src/features/watch/', 'src/host/watch/'],
  web: [...within('src/host/web/', 'body', 'proxy', 'request', 'tunnel'), 'providers/files/tree/web-source.ts'],
  written: ['src/catalog/written/'],
  yaml: ['src/catalog/yaml/'],
});

function within(directory, ...names) {
  return names.map((name) => `${directory}${name}.ts`);
}

function partOf(file) {
  const listed = PARTS.find(([, paths]) => paths.some((path) => file.startsWith(path)))?.[0];
  return listed ?? /^providers\/(?!shared|files\/tree)(\w+)/.exec(file)?.[1] ?? 'core';
}

/** The module that an import means, if all parts must share one copy of it. */
function sharedModule(specifier, directory) {
  if (LINKED_LIBRARIES.includes(specifier)) return specifier;
  return specifier.endsWith('.ts') ? relative('.', resolve(directory, specifier)) : undefined;
}

/** By part, the modules that other parts import. */
async function entrancesOf(options) {
  const { metafile } = await build({ ...options, entryPoints: [ENTRY], outfile: 'unwritten.js', write: false });
  const entrances = new Map([['core', new Set([ENTRY])]]);
  for (const [importer, { imports }] of Object.entries(metafile.inputs)) {
    for (const { original } of imports) {
      const module = original && sharedModule(original, resolve(importer, '..'));
      const part = module && partOf(module);
      if (part && part !== partOf(importer)) entrances.set(part, (entrances.get(part) ?? new Set()).add(module));
    }
  }
  return entrances;
}

function bundlePart(name, modules, options) {
  const linking = {
    name: 'link-parts',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
        const module = sharedModule(path, resolveDir);
        if (!module || partOf(module) === name) return undefined;
        return { path: `part:${partOf(module)}:${module}`, external: true };
      });
    },
  };
  const exported = (module) => `export * as "${module}" from "${module.endsWith('.ts') ? './' : ''}${module}";`;
  return build({
    ...options,
    stdin: { contents: [...modules].map(exported).join('\n'), resolveDir: '.' },
    banner: { js: `// part: ${name}\nexports["${name}"] = (function (module, require) {"use strict";` },
    footer: { js: '});' },
    plugins: [linking, ...options.plugins],
    sourcemap: 'external',
    outfile: 'dist/main.js',
    write: false,
  });
}

/** Writes all parts into dist/main.js: one file, so that an upgrade cannot mix them. Returns esbuild's results. */
export async function bundleParts(options) {
  const entrances = await entrancesOf(options);
  const results = await Promise.all([...entrances].map(([name, modules]) => bundlePart(name, modules, options)));
  let code = '';
  const sections = results.map(({ outputFiles: [map, part] }) => {
    const offset = { line: code.split('\n').length - 1, column: 0 };
    code += part.text;
    return { offset, map: JSON.parse(map.text) };
  });
  writeFileSync('dist/main.js', `${code}//# sourceMappingURL=main.js.map\n`);
  // Node wants `sources`, even of a map in sections.
  writeFileSync('dist/main.js.map', JSON.stringify({ version: 3, sources: [], sections }));
  return results;
}
