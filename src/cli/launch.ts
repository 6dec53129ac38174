// The `agent` command. It runs the parts of main.js, from the bytecode that the build saved if that still fits.

import { readFileSync } from 'node:fs';
import { isDebugging } from '../common/debug.ts';
import { compilePart, openBytecode, splitParts } from './bytecode.ts';
import { requireHolding } from './held-files.ts';
import { type Part, requireLinking } from './linker.ts';

const filename = `${__dirname}/main.js`;

function fromBytecode(): (name: string) => Part {
  const sources = splitParts(readFileSync(filename));
  const bytecodeOf = openBytecode(`${__dirname}/main.bytecode`);
  return (name) => {
    const source = sources.get(name);
    if (!source) throw new Error(`${filename} is damaged: it has no part ${name}`);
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
