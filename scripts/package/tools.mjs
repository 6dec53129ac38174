import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

export function run([program, ...args], options = {}) {
  const { status, error, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', ...options });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr.trim()}`);
  return stdout.trim();
}

/** `tools` maps programs to Debian's packages. */
export function requireTools(tools) {
  const directories = process.env.PATH.split(':');
  const missing = Object.keys(tools).filter((tool) => !directories.some((each) => existsSync(resolve(each, tool))));
  if (missing.length === 0) return;
  const packages = missing.map((tool) => tools[tool]).join(' ');
  throw new Error(`this needs ${missing.join(', ')}. On Debian: apt-get install ${packages}`);
}

export function put(path, content, mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

/** The text of a file, with a value in the place of each `@name@`. */
export function filledIn(path, values) {
  return readFileSync(path, 'utf8').replace(/@(\w+)@/g, (_, name) => values[name]);
}
