// Node's hooks see neither `require` nor the imports of an ES module that was loaded with it.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin, Module } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { IS_PATH, requireRootControlled, requireTrustedImport } from './trust.ts';

/** It finds those in comments too, which at worst refuses a sound module. */
const IMPORTED = /\b(?:from|import)(?:\s|\/\*[\s\S]*?\*\/|\/\/.*\n)*['"]([^'"\n]+)['"]/g;

/** Each `require` function calls this method. The agent's own files are as trusted as the agent. */
export function guardRequire(): void {
  const load = Module.prototype.require;
  const checked = new Set<string>();
  Module.prototype.require = function (this: Module, specifier: string) {
    const importer = this.filename;
    if (!isBuiltin(specifier) && dirname(importer) !== __dirname) {
      const file = createRequire(importer).resolve(specifier);
      requireTrustedImport(specifier, importer, file);
      if (!checked.has(file)) checkImportsFrom(file);
      checked.add(file);
    }
    return load.call(this, specifier);
  };
}

function checkImportsFrom(first: string): void {
  // The set grows while it is walked.
  const files = new Set([first]);
  for (const file of files) {
    for (const specifier of importsIn(file)) {
      if (!IS_PATH.test(specifier))
        throw new Error(`will not run ${first} as root through require, because it imports '${specifier}'; import it`);
      const path = fileURLToPath(new URL(specifier, pathToFileURL(file)));
      if (!existsSync(path)) continue;
      requireRootControlled(path);
      files.add(realpathSync(path));
    }
  }
}

/** None for CommonJS, which compiles as the body of a function. */
function importsIn(file: string): string[] {
  const source = /\.(json|node)$/.test(file) ? '' : readFileSync(file, 'utf8');
  try {
    compileFunction(source);
    return [];
  } catch {
    return [...source.matchAll(IMPORTED)].map(([, specifier = '']) => specifier).filter((each) => !isBuiltin(each));
  }
}
