// Node calls this for each import that a plug-in makes, on a thread of its own.

import type { ModuleFormat, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { IS_PATH, requireTrustedImport } from './trust.ts';
import { requireRunnable } from './typescript.ts';

const OWN_EXPORTS = new URL('./index.js', import.meta.url).href;
/** Node 20's types do not know it. */
const TYPESCRIPT = 'module-typescript' as ModuleFormat;

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  // A plug-in in /etc has no node_modules in which to find the package.
  if (specifier === 'catalog-agent') return { url: OWN_EXPORTS, shortCircuit: true };
  const resolved = await nextResolve(specifier, context);
  if (!resolved.url.startsWith('file:')) return resolved;
  const file = fileURLToPath(resolved.url);
  const named = IS_PATH.test(specifier) ? fileURLToPath(new URL(specifier, context.parentURL)) : specifier;
  requireTrustedImport(named, context.parentURL?.startsWith('file:') ? fileURLToPath(context.parentURL) : file, file);
  requireRunnable(file);
  // A plug-in in /etc has no package.json to say that a .js or .ts file is a module.
  if (resolved.url.includes('/node_modules/')) return resolved;
  if (file.endsWith('.ts')) return { ...resolved, format: TYPESCRIPT };
  return file.endsWith('.js') ? { ...resolved, format: 'module' } : resolved;
};
