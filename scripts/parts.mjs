// Bundles the command in parts, so that a run loads only the code that it uses. The source imports as usual,
// and an import that leaves its part becomes `require('part:NAME:MODULE')`, which src/cli/linker.ts answers.
import { writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const ENTRY = 'src/cli/main.ts';
/** Each is a part too. Any other library is copied into the parts that use it, or is a file of its own. */
export const LINKED_LIBRARIES = ['commander', 'js-yaml', 'liquidjs'];
/**
 * Most runs do without these, so each is a part, named by the first match. The rest is the core. Calls between parts are
 * slower than those within one, so few and large parts are best. A wrong choice here only costs time.
 */
const PARTS = [
  /^[^/]+$/,
  /^providers\/files\/(concat|tidy)/,
  /^providers\/shared\/(?!source-paths|accounts\/relations)[^/]+/,
  /^providers\/(?!files\/|shared\/|index\.ts)[^/]+/,
  /^src\/catalog\/(schema|yaml|written(?!\/variables))/,
  /^src\/cli\/commands\/(?!apply)[^/]+/,
  /^src\/facts/,
  /^src\/features\/(ask|manifest|ruby)\/.+/,
  /^src\/features\/(?!rollback)[^/]+/,
  /^src\/host\/(ruby|(dry-run|watch|web)\/.+|files\/relay)/,
  /^src\/sdk\/simple/,
];

const partOf = (module) => PARTS.map((paths) => paths.exec(module)?.[0]).find(Boolean) ?? 'core';
const specifierOf = (module) => (LINKED_LIBRARIES.includes(module) ? module : `./${module}`);

/** The module that an import means, if all parts must share one copy of it. */
function sharedModule(specifier, directory) {
  if (LINKED_LIBRARIES.includes(specifier)) return specifier;
  return specifier.endsWith('.ts') ? relative('.', resolve(directory, specifier)) : undefined;
}

/** By part, the modules that other parts import. */
async function entrancesOf(options) {
  const { metafile } = await build({ ...options, entryPoints: [ENTRY], outfile: 'unwritten.js', write: false });
  const entrances = new Map([[partOf(ENTRY), new Set([ENTRY])]]);
  for (const [importer, { imports }] of Object.entries(metafile.inputs)) {
    for (const { original } of imports) {
      const module = original && sharedModule(original, dirname(importer));
      const part = module && partOf(module);
      if (part && part !== partOf(importer)) entrances.set(part, (entrances.get(part) ?? new Set()).add(module));
    }
  }
  return entrances;
}

/** By module, the names that it exports. */
async function exportsOf(modules, options) {
  const entryPoints = modules.map((module, index) => ({ in: specifierOf(module), out: String(index) }));
  const quick = { format: 'esm', splitting: true, minify: false, sourcemap: false, write: false };
  const { metafile } = await build({ ...options, ...quick, entryPoints, outdir: 'unwritten' });
  return new Map(modules.map((module, index) => [module, metafile.outputs[`unwritten/${index}.js`].exports]));
}

/** One function that gives any export. The getters that esbuild would define for each take longer to set up. */
function entranceTo(module, names) {
  const cases = names.map((name) => `case "${name}": return all.${name};`).join('\n');
  return `import * as all from "${specifierOf(module)}"; module.exports = (name) => { switch (name) { ${cases} } };`;
}

function bundlePart(name, modules, exported, options) {
  const linking = {
    name: 'link-parts',
    setup(bundler) {
      bundler.onResolve({ filter: /^entrance:/ }, ({ path }) => ({ path, namespace: 'entrance' }));
      bundler.onLoad({ filter: /./, namespace: 'entrance' }, ({ path }) => {
        const module = path.replace('entrance:', '');
        return { contents: entranceTo(module, exported.get(module)), resolveDir: '.' };
      });
      bundler.onResolve({ filter: new RegExp(`\\.ts$|^(${LINKED_LIBRARIES.join('|')})$`) }, ({ path, resolveDir }) => {
        const module = sharedModule(path, resolveDir);
        return partOf(module) === name ? undefined : { path: `part:${partOf(module)}:${module}`, external: true };
      });
    },
  };
  const entrance = (module) => `"${module}": () => require("entrance:${module}")`;
  return build({
    ...options,
    stdin: { contents: `module.exports = { ${[...modules].map(entrance)} };`, resolveDir: '.' },
    banner: { js: `\f// part: ${name}\nexports["${name}"] = (function (module, require) {"use strict";` },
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
  const exported = await exportsOf(
    [...entrances.values()].flatMap((modules) => [...modules]),
    options,
  );
  const results = await Promise.all(
    [...entrances].map(([name, modules]) => bundlePart(name, modules, exported, options)),
  );
  let [code, line] = ['', 0];
  const sections = results.map(({ outputFiles: [map, { text }] }) => {
    const section = { offset: { line, column: 0 }, map: JSON.parse(map.text) };
    code += text;
    line += text.split('\n').length - 1;
    return section;
  });
  writeFileSync('dist/main.js', `${code}//# sourceMappingURL=main.js.map\n`);
  // Node wants `sources`, even of a map in sections.
  writeFileSync('dist/main.js.map', JSON.stringify({ version: 3, sources: [], sections }));
  return results;
}
