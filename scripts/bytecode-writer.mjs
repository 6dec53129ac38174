// Writes main.bytecode for the main.js in the working directory. bytecode.mjs runs this in the Node that is to use it.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { compilePart, packBytecode, splitParts } from '../src/cli/bytecode.ts';

const parts = [...splitParts(readFileSync('main.js'))].map(([name, source]) => {
  // V8 compiles functions when first called unless told otherwise, and accepts bytecode only under the flags it was saved with.
  setFlagsFromString('--no-lazy');
  const script = compilePart(source, name);
  setFlagsFromString('--lazy');
  return { name, source, bytecode: script.createCachedData() };
});
writeFileSync('main.bytecode', packBytecode(parts));
