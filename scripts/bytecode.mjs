import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';

/** Saves V8's bytecode beside the bundle in `directory`, for the Node that this command line starts. */
export function saveBytecode(directory, [program, ...args]) {
  const entryPoints = ['scripts/bytecode-writer.mjs'];
  const [{ text }] = buildSync({ entryPoints, bundle: true, platform: 'node', write: false }).outputFiles;
  execFileSync(program, [...args, '-'], { cwd: directory, input: text });
}
