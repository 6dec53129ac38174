// Node's hooks see neither `require` nor the imports of an ES module that was loaded with it.
import { createRequire, isBuiltin, Module } from 'node:module';
import { dirname } from 'node:path';
import { requireTrustedImport } from './trust.ts';

interface Compiling {
  _compile(source: string, file: string, format?: string): unknown;
}

/** What V8 says of an ES module that is compiled as CommonJS. */
const MODULE_SYNTAX = /outside a module|Unexpected token 'export'|top level bodies of modules/;

/** Each `require` function calls this method. The agent's own files are as trusted as the agent. */
export function guardRequire(): void {
  const load = Module.prototype.require;
  Module.prototype.require = function (this: Module, specifier: string) {
    const importer = this.filename;
    if (!isBuiltin(specifier) && dirname(importer) !== __dirname)
      requireTrustedImport(specifier, importer, createRequire(importer).resolve(specifier));
    return load.call(this, specifier);
  };
  refuseEsModules();
}

function refuseEsModules(): void {
  const prototype = Module.prototype as Module & Compiling;
  const compile = prototype._compile;
  // Given no format, Node would try the file as an ES module too.
  prototype._compile = function (source, file, format = 'commonjs') {
    const refusal = (): Error => new Error(`${file} is an ES module, so load it with import, not with require`);
    if (!format.startsWith('commonjs')) throw refusal();
    try {
      return compile.call(this, source, file, format);
    } catch (error) {
      throw error instanceof SyntaxError && MODULE_SYNTAX.test(error.message) ? refusal() : error;
    }
  };
}
