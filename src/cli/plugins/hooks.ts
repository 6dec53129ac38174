// Node calls this for each import that a plug-in makes, on a thread of its own.

import type { ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { requireRootControlled } from './trust.ts';

const OWN_EXPORTS = new URL('./index.js', import.meta.url).href;

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  // A plug-in in /etc has no node_modules in which to find the package.
  if (specifier === 'catalog-agent') return { url: OWN_EXPORTS, shortCircuit: true };
  const resolved = await nextResolve(specifier, context);
  if (!resolved.url.startsWith('file:')) return resolved;
  if (/^(\.{0,2}\/|file:)/.test(specifier)) requireRootControlled(fileURLToPath(new URL(specifier, context.parentURL)));
  requireRootControlled(fileURLToPath(resolved.url));
  // Nor has it a package.json to say that a .js file is a module.
  const isOwnScript = resolved.url.endsWith('.js') && !resolved.url.includes('/node_modules/');
  return isOwnScript ? { ...resolved, format: 'module' } : resolved;
};
