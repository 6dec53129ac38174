// The `agent` command. It runs the parts of main.js, from the bytecode that the build saved if that still fits.

import { readFileSync, writeSync } from 'node:fs';
import { isDebugging } from '../common/debug.ts';
import { EXIT } from '../report/exit-codes.ts';
import { compilePart, openBytecode, splitParts } from './bytecode.ts';
import { requireHolding } from './held-files.ts';
import { type Part, requireLinking } from './linker.ts';

const filename = `${__dirname}/main.js`;
const LAST_WORDS = '=main.js.map\n';

function fromBytecode(): (name: string) => Part {
  // It is read whole now, so that a run that upgrades the agent goes on with its own version.
  const bundle = readFileSync(filename);
  if (bundle.toString('latin1', bundle.length - LAST_WORDS.length) !== LAST_WORDS) {
    writeSync(2, `Error: ${filename} is cut short; install the agent again\n`);
    process.exit(EXIT.refused);
  }
  const sources = splitParts(bundle);
  const bytecodeOf = openBytecode(`${__dirname}/main.bytecode`);
  return (name) => {
    const source = sources.get(name) as Buffer;
    const parts: Record<string, Part> = {};
    compilePart(source, `${filename}#${name}`, bytecodeOf(name, source)).runInThisContext()(parts);
    return parts[name] as Part;
  };
}

/** Node reads a source map only for what its own loader loads. */
function withSourceMap(): (name: string) => Part {
  process.setSourceMapsEnabled(true);
  Error.stackTraceLimit = 30;
  const parts = require(filename);
  return (name) => parts[name];
}

const link = requireLinking(isDebugging() ? withSourceMap() : fromBytecode(), requireHolding(__dirname, require));
(link('part:core:src/cli/main.ts') as typeof import('./main.ts')).start();
