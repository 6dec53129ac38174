import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';

// V8 compiles functions when first called unless told otherwise, and accepts bytecode only under the flags it was saved with.
const PROGRAM = `
  import { readFileSync, writeFileSync } from 'node:fs';
  import { setFlagsFromString } from 'node:v8';
  import { compileBundle, packBytecode } from './src/cli/bytecode.ts';

  const source = readFileSync('main.js');
  setFlagsFromString('--no-lazy');
  const script = compileBundle(source, 'main.js');
  setFlagsFromString('--lazy');
  writeFileSync('main.bytecode', packBytecode(source, script.createCachedData()));`;

/** Saves V8's bytecode beside the bundle in `directory`, for the Node that this command line starts. */
export function saveBytecode(directory, [program, ...args]) {
  const stdin = { contents: PROGRAM, resolveDir: '.' };
  const [{ text }] = buildSync({ stdin, bundle: true, platform: 'node', write: false }).outputFiles;
  execFileSync(program, [...args, '-'], { cwd: directory, input: text });
}
