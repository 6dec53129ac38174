// Joins the parts that scripts/parts.mjs makes. A module is loaded when one of its exports is first used.
import { getOrCompute } from '../common/collections.ts';
import type { Require } from './held-files.ts';

/** Gives one of a module's exports. */
type Fetch = (name: string | symbol) => unknown;
/** A part's modules, by path. Each is evaluated when it is first called for. */
type Modules = Record<string, () => Fetch>;
export type Part = (module: { exports: Modules }, require: Require) => void;

/** The modules of Node that are slow to load, and that many runs never use. */
const SLOW_MODULES = /^(node:)?(child_process|crypto|http|net|querystring|v8|zlib)$/;

/**
 * The prototype of what stands in for a module. It fetches an export once, and leaves it on the stand-in, where later
 * uses find it at full speed. So a module cannot export a variable that changes.
 */
const FETCHING = new Proxy(
  {},
  {
    get(_, name, standIn: { 'fetch export': Fetch }) {
      const value = standIn['fetch export'](name);
      Object.defineProperty(standIn, name, { value, enumerable: true });
      return value;
    },
  },
);

/** The key is an ordinary one, since `import()` and `import * as` copy only those. */
const standInFor = (fetch: Fetch): unknown => Object.create(FETCHING, { 'fetch export': { value: fetch } });

/** Adds the ids `part:NAME:MODULE` to what `ordinary` can load. */
export function requireLinking(partNamed: (name: string) => Part, ordinary: Require): Require {
  const parts = new Map<string, Modules>();
  const linked = new Map<string, unknown>();

  function loadPart(name: string): Modules {
    const module = { exports: {} };
    partNamed(name)(module, linking);
    return module.exports;
  }

  function link(id: string): unknown {
    if (SLOW_MODULES.test(id)) return standInFor((name) => Reflect.get(ordinary(id) as object, name));
    if (!id.startsWith('part:')) return ordinary(id);
    return standInFor((name) => {
      const { 1: part = '', 2: path = '' } = id.split(':');
      return getOrCompute(parts, part, () => loadPart(part))[path]?.()(name);
    });
  }

  const linking: Require = Object.assign((id: string) => getOrCompute(linked, id, () => link(id)), {
    resolve: ordinary.resolve,
  });
  return linking;
}
