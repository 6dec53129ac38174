// Joins the parts that scripts/parts.mjs makes. A part is loaded when one of its exports is first used.
import type { Require } from './held-files.ts';

type Exports = Record<string | symbol, unknown>;
type Modules = Record<string, Exports>;
export type Part = (module: { exports: Modules }, require: Require) => void;

/** The parts of Node that are slow to load, and that many runs never use. */
const SLOW_BUILTINS = /^(node:)?(child_process|crypto|http|net|querystring|v8)$/;

function onFirstUse(load: () => Exports): Exports {
  let known: Exports | undefined;
  const loaded = (): Exports => (known ??= load());
  // `import * as` lists the keys.
  return new Proxy({}, { get: (_, key) => loaded()[key], ownKeys: () => Object.keys(loaded()) });
}

/** Adds the ids `part:NAME:MODULE` to what `ordinary` can load. */
export function requireLinking(partNamed: (name: string) => Part, ordinary: Require): Require {
  const loaded = new Map<string, Modules | undefined>();

  function modulesOf(name: string): Modules {
    if (!loaded.has(name)) {
      loaded.set(name, undefined);
      const module = { exports: {} };
      try {
        partNamed(name)(module, linking);
      } catch (error) {
        // So that the next use fails with the same cause, or works.
        loaded.delete(name);
        throw error;
      }
      loaded.set(name, module.exports);
    }
    const modules = loaded.get(name);
    if (!modules) throw new Error(`the part ${name} was needed before it had loaded`);
    return modules;
  }

  function link(id: string): unknown {
    if (SLOW_BUILTINS.test(id)) return onFirstUse(() => ordinary(id) as Exports);
    const [scheme, name = '', path = ''] = id.split(':');
    if (scheme !== 'part') return ordinary(id);
    return loaded.get(name)?.[path] ?? onFirstUse(() => modulesOf(name)[path] ?? {});
  }

  const linking: Require = Object.assign(link, { resolve: ordinary.resolve });
  return linking;
}
