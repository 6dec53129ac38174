// The hooks of Node 20 see neither `require` nor the imports of an ES module that was loaded with it.
// `module.registerHooks` sees both, and can replace this file once Node 22.15 is the minimum.
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin, Module } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { requireTrustedImport } from './trust.ts';

/** What V8 says of an ES module that is compiled as CommonJS. */
const MODULE_SYNTAX = /outside a module|Unexpected token 'export'|top level bodies of modules/;

/** Each `require` function calls the documented `module.require`. The agent's own files are as trusted as the agent. */
export function guardRequire(): void {
  const load = Module.prototype.require;
  const scripts = new Set<string>();
  Module.prototype.require = function (this: Module, specifier: string) {
    const importer = this.filename;
    if (!isBuiltin(specifier) && dirname(importer) !== __dirname) {
      const file = createRequire(importer).resolve(specifier);
      requireTrustedImport(specifier, importer, file);
      if (!scripts.has(file) && !/\.(json|node)$/.test(file)) requireScript(file);
      scripts.add(file);
    }
    return load.call(this, specifier);
  };
}

/** A file that compiles as a function's body has no `import` statement, so Node can load nothing unchecked for it. */
function requireScript(file: string): void {
  try {
    compileFunction(readFileSync(file, 'utf8').replace(/^\ufeff/, ''), [], { filename: file });
  } catch (error) {
    if (!(error instanceof SyntaxError && MODULE_SYNTAX.test(error.message))) throw error;
    throw new Error(`${file} is an ES module, so load it with import, not with require`);
  }
}
