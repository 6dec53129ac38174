// Where a `source` may be on this host.
import { resolve } from 'node:path';
import { componentsOf, tidyPath } from '../../src/common/paths.ts';
import { Failure } from '../../src/common/problem.ts';
import type { Survey } from '../../src/provider/contract.ts';

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The path that a source names, unless it is in a module. */
function localPathOf(source: string): string | undefined {
  if (source.startsWith('/')) return tidyPath(source);
  return /^file:/i.test(source) ? tidyPath(unescaped(source.replace(/^file:(\/\/[^/]*)?/i, ''))) : undefined;
}

export function localSources(sources: string[] | undefined): string[] {
  return sources?.flatMap((source) => localPathOf(source) ?? []) ?? [];
}

export function moduleDirectories({ settings }: Survey): string[] {
  return (settings.modulepath ?? []).flatMap((list) => list.split(':').filter(Boolean)).map((each) => resolve(each));
}

export function candidatesFor(source: string, survey: Survey): string[] {
  const { host } = survey;
  const local = localPathOf(source);
  if (local !== undefined) return [local];
  const parts = componentsOf(unescaped(source.replace(/^puppet:\/\/[^/]*\/modules/i, '')));
  if (parts.includes('..')) throw new Failure(`the source ${source} leads out of its module`);
  const [module = '', ...rest] = parts;
  const roots = moduleDirectories(survey).map((root) => resolve(root, module));
  // As in Puppet, the first directory that has the module hides the others.
  const root = roots.find((each) => host.files.entry(host.files.resolve(each)));
  return root === undefined ? [] : [[root, 'files', ...rest].join('/')];
}
