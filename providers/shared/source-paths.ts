// Where a `source` may be on this host.

import { resolve } from 'node:path';
import {
  componentsOf,
  directoriesIn,
  Failure,
  type HostClaim,
  normalizePath,
  type ReadContext,
  unlessFailing,
  type ValidationIssue,
} from '../../src/sdk/index.ts';

export const IN_MODULE = /^puppet:\/\/[^/]*\/modules\/[^/]/i;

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

export function isServed(source: string, { settings }: Pick<ReadContext, 'settings'>): boolean {
  return settings.server !== undefined && /^puppet:/i.test(source);
}

/** Without a server, the only files of Puppet's that can be found are those of modules. */
export function sourcesNeedingServer(sources: string[] = [], settings: ReadContext['settings']): ValidationIssue[] {
  if (settings.server || !sources.some((source) => /^puppet:/i.test(source) && !IN_MODULE.test(source))) return [];
  const message = "a puppet: 'source' outside puppet:///modules/ is not supported, except by 'agent pull'";
  return [{ message, parameter: 'source', unsupported: true }];
}

/** Whether a copy of these trees has an entry at `/relative/path`. Undefined if the server has not been heard on that. */
export function treesHold(sources: string[], relative: string, context: ReadContext): boolean | undefined {
  const { files, web } = context.host;
  const exists = (source: string, path: string): boolean =>
    candidatesFor(source, context).some((root) => files.entry(files.resolve(root + path)));
  let isOneFound = false;
  for (const source of sources) {
    const tree = isServed(source, context) ? web.fileServer?.knownTree(source) : null;
    // The server is not asked about those that follow the one in use.
    if (tree === undefined && !isOneFound) return undefined;
    const served = componentsOf(relative).reduce((entry, name) => entry?.children.get(name), tree ?? undefined);
    if (served || exists(source, relative)) return true;
    isOneFound ||= !!tree || exists(source, '');
  }
  return false;
}

export function localSources(sources: string[] | undefined): string[] {
  return sources?.flatMap((source) => localPathOf(source) ?? []) ?? [];
}

export function moduleDirectories({ settings }: ReadContext): string[] {
  return directoriesIn(settings.modulepath);
}

/** For a source in a module: where the module may be, and the way from its `files`. */
export function placeInModules(source: string, context: ReadContext): { roots: string[]; rest: string[] } {
  const parts = componentsOf(unescaped(source.replace(/^puppet:\/\/[^/]*\/modules/i, '')));
  if (parts.includes('..')) throw new Failure(`the source ${source} leads out of its module`);
  const [module = '', ...rest] = parts;
  return { roots: moduleDirectories(context).map((root) => resolve(root, module)), rest };
}

export function candidatesFor(source: string, context: ReadContext): string[] {
  const { host } = context;
  const local = localPathOf(source);
  if (local !== undefined) return [local];
  if (isWebSource(source) || isServed(source, context) || !IN_MODULE.test(source)) return [];
  const { roots, rest } = placeInModules(source, context);
  // As in Puppet, the first directory that has the module hides the others.
  const root = roots.find((each) => host.files.entry(host.files.resolve(each)));
  return root === undefined ? [] : [[root, 'files', ...rest].join('/')];
}

/** The footprint of copying from the first of these sources that is there. */
export function copying(sources: string[]): HostClaim {
  const find = (context: ReadContext): string[] =>
    sources.flatMap((source) => unlessFailing(() => candidatesFor(source, context)) ?? []);
  return { kind: 'copies', find };
}
