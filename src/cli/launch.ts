// The `agent` command. It runs the bundle of main.ts from the bytecode that the build saved.
// V8 ignores bytecode from another version of Node, and then compiles the bundle as usual.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

const filename = `${__dirname}/main.js`;
const bytecode = `${__dirname}/main.bytecode`;
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
new Script(readFileSync(filename).toString(), { filename, cachedData }).runInThisContext()(require);
