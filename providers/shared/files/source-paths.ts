// Where a `source` may be on this host.

import { resolve } from 'node:path';
import { componentsOf, directoriesIn, Failure, normalizePath, type ReadContext } from '../../../src/sdk/index.ts';

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The path that a source names, unless it is in a module. */
function localPathOf(source: string): string | undefined {
  if (source.startsWith('/')) return normalizePath(source);
  return /^file:/i.test(source) ? normalizePath(unescaped(source.replace(/^file:(\/\/[^/]*)?/i, ''))) : undefined;
}

export function isWebSource(source: string): boolean {
  return /^https?:/i.test(source);
}

export function localSources(sources: string[] | undefined): string[] {
  return sources?.flatMap((source) => localPathOf(source) ?? []) ?? [];
}

export function moduleDirectories({ settings }: ReadContext): string[] {
  return directoriesIn(settings.modulepath);
}

export function candidatesFor(source: string, context: ReadContext): string[] {
  const { host } = context;
  const local = localPathOf(source);
  if (local !== undefined) return [local];
  if (isWebSource(source)) return [];
  const parts = componentsOf(unescaped(source.replace(/^puppet:\/\/[^/]*\/modules/i, '')));
  if (parts.includes('..')) throw new Failure(`the source ${source} leads out of its module`);
  const [module = '', ...rest] = parts;
  const roots = moduleDirectories(context).map((root) => resolve(root, module));
  // As in Puppet, the first directory that has the module hides the others.
  const root = roots.find((each) => host.files.entry(host.files.resolve(each)));
  return root === undefined ? [] : [[root, 'files', ...rest].join('/')];
}
