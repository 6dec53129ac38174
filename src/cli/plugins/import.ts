import { spawnSync } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import * as modules from 'node:module';
import { pathToFileURL } from 'node:url';
import { errorCode, reasonOf } from '../../common/problem.ts';
import { isRoot, ownNode } from '../../host/own-process.ts';
import { guardRequire } from './require.ts';
import { requireRootControlled } from './trust.ts';

/** Plain data, since this bundle's classes are not the agent's. */
export type Loaded = { exported: unknown } | { error: string; line?: number; hint?: string };

const LOAD_SECONDS = 60;
let hasHooks = false;

export async function importPlugin(path: string): Promise<Loaded> {
  if (!modules.register) return { error: 'plug-ins need Node 20.6 or later' };
  if (/\.c[jt]s$/.test(path)) return { error: 'a plug-in must be an ES module, not CommonJS' };
  let timer: NodeJS.Timeout | undefined;
  try {
    requireRootControlled(path);
    if (!hasHooks) {
      registerHooks();
      if (isRoot()) guardRequire();
    }
    hasHooks = true;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`it did not finish in ${LOAD_SECONDS} s`)), LOAD_SECONDS * 1000);
    });
    const { default: exported } = await Promise.race([import(pathToFileURL(path).href), late]);
    if (exported !== undefined) return { exported };
    return { error: 'the plug-in has no default export', hint: "write 'export default defineProvider({ ... })'" };
  } catch (error) {
    const reason = reasonOf(error);
    if (reason.startsWith('will not run'))
      return { error: reason, hint: 'keep plug-ins where only root can write, such as /etc/catalog-agent/plugins' };
    return { error: `cannot load the plug-in: ${reason}`, line: lineOfError(error, path) };
  } finally {
    clearTimeout(timer);
  }
}

/** Node 26 calls `register` deprecated, which no user can act on. Its successor needs Node 22.15. */
function registerHooks(): void {
  const { noDeprecation } = process;
  Reflect.set(process, 'noDeprecation', true);
  modules.register(pathToFileURL(`${__dirname}/plugin-hooks.mjs`));
  Reflect.set(process, 'noDeprecation', noDeprecation);
}

function lineOfError(error: unknown, path: string): number | undefined {
  if (!(error instanceof Error) || !/^$|TYPESCRIPT_SYNTAX$/.test(errorCode(error) ?? '')) return undefined;
  const thrownAt = error.stack?.split(`${pathToFileURL(realpathSync(path)).href}:`)[1];
  if (thrownAt) return Number.parseInt(thrownAt, 10);
  if (!(error instanceof SyntaxError) || /\.m?ts$/.test(path)) return undefined;
  // An error in a module's syntax does not say where it is, but Node's own check does.
  const options = { input: readFileSync(path), encoding: 'utf8', timeout: LOAD_SECONDS * 1000 } as const;
  const [node, ...flags] = ownNode();
  const { stderr } = spawnSync(node, [...flags, '--check', '--input-type=module'], options);
  return Number(/^\[stdin\]:(\d+)/.exec(stderr)?.[1]) || undefined;
}
