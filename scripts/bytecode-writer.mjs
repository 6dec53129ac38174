// Writes main.bytecode for the main.js in the working directory. bytecode.mjs runs this in the Node that is to use it.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { compileBundle, packBytecode } from '../src/cli/bytecode.ts';

const source = readFileSync('main.js');
// V8 compiles functions when first called unless told otherwise, and accepts bytecode only under the flags it was saved with.
setFlagsFromString('--no-lazy');
const script = compileBundle(source, 'main.js');
setFlagsFromString('--lazy');
writeFileSync('main.bytecode', packBytecode(source, script.createCachedData()));
