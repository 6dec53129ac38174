// The `agent` command. It runs main.js, from the bytecode that the build saved if that still fits.

import { readFileSync, writeSync } from 'node:fs';
import { isDebugging } from '../common/debug.ts';
import { EXIT } from '../report/exit-codes.ts';
import { compileBundle, readBytecode } from './bytecode.ts';
import { type Require, requireHolding } from './held-files.ts';

/** All of main.js is one function, which runs the command. */
type Bundle = (require: Require) => void;

const filename = `${__dirname}/main.js`;
const LAST_WORDS = '=main.js.map\n';
/** The modules of Node that are slow to load, and that many runs never use. */
const SLOW_MODULES = /^(node:)?(child_process|crypto|http|net|querystring|v8|zlib)$/;

function fromBytecode(): Bundle {
  const source = readFileSync(filename);
  if (source.toString('latin1', source.length - LAST_WORDS.length) !== LAST_WORDS) {
    writeSync(2, `Error: ${filename} is cut short; install the agent again\n`);
    process.exit(EXIT.refused);
  }
  return compileBundle(source, filename, readBytecode(`${__dirname}/main.bytecode`, source)).runInThisContext();
}

/** Node reads a source map only for what its own loader loads. */
function withSourceMap(): Bundle {
  process.setSourceMapsEnabled(true);
  Error.stackTraceLimit = 30;
  return require(filename).bundle;
}

/** Stands in for a module, and loads it when one of its exports is first used. */
function lazyModule(load: () => object): object {
  let known: object | undefined;
  const loaded = (): object => (known ??= load());
  // `import()` and `import * as` list the keys.
  return new Proxy({}, { get: (_, key) => Reflect.get(loaded(), key), ownKeys: () => Object.keys(loaded()) });
}

const held = requireHolding(__dirname, require);
const lazily = (id: string): unknown => (SLOW_MODULES.test(id) ? lazyModule(() => held(id) as object) : held(id));
const bundle = isDebugging() ? withSourceMap() : fromBytecode();
bundle(Object.assign(lazily, { resolve: held.resolve }));
