// The `agent` command. It runs the bundle of main.ts, from the bytecode that the build saved if that still fits.

import { readFileSync } from 'node:fs';
import { isDebugging } from '../common/debug.ts';
import { compileBundle, unpackBytecode } from './bytecode.ts';
import { requireHolding } from './held-files.ts';

const filename = `${__dirname}/main.js`;

function savedBytecode(source: Buffer): Buffer | undefined {
  try {
    return unpackBytecode(readFileSync(`${__dirname}/main.bytecode`), source);
  } catch {
    return undefined;
  }
}

if (isDebugging()) {
  // Node reads a source map only for what its own loader loads.
  process.setSourceMapsEnabled(true);
  Error.stackTraceLimit = 30;
  require(filename);
} else {
  const source = readFileSync(filename);
  compileBundle(source, filename, savedBytecode(source)).runInThisContext()(requireHolding(__dirname, require));
}
