// A run may upgrade or remove the agent itself. So the files that it loads only on first use are opened at the
// start, and it goes on with those, never with a mixture of two versions.

import { fstatSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { compileFunction } from 'node:vm';

const CHILD_SCRIPTS = ['relay.js', 'bridge.rb', 'facts.rb', 'manifest.rb'];

export interface Require {
  (id: string): unknown;
  resolve(id: string): string;
}

function openAll(directory: string): Map<string, number> {
  const held = new Map<string, number>();
  try {
    const libraries = readdirSync(`${directory}/lib`).map((name) => `lib/${name}`);
    for (const name of [...libraries, ...CHILD_SCRIPTS]) held.set(`./${name}`, openSync(`${directory}/${name}`, 'r'));
  } catch {
    // A file that is missing is an error only for the run that needs it.
  }
  return held;
}

/** Stands in for `ordinary`, the `require` of a module in `directory`. */
export function requireHolding(directory: string, ordinary: Require): Require {
  const held = openAll(directory);
  const loaded = new Map<string, { exports: unknown }>();

  function load(id: string): unknown {
    const fd = held.get(id);
    if (fd === undefined) return ordinary(id);
    let module = loaded.get(id);
    if (!module) {
      module = { exports: {} };
      const source = readFileSync(`/proc/self/fd/${fd}`, 'utf8');
      const body = compileFunction(source, ['module', 'exports', 'require'], { filename: directory + id.slice(1) });
      body(module, module.exports, ordinary);
      loaded.set(id, module);
    }
    return module.exports;
  }

  function resolve(id: string): string {
    const fd = held.get(id);
    if (fd === undefined) return ordinary.resolve(id);
    const path = directory + id.slice(1);
    const isInPlace = statSync(path, { throwIfNoEntry: false })?.ino === fstatSync(fd).ino;
    return isInPlace ? path : `/proc/${process.pid}/fd/${fd}`;
  }

  return Object.assign(load, { resolve });
}
