import { resolve } from 'node:path';
import { componentsOf, tidyPath } from '../../src/common/paths.ts';
import { Failure, Missing } from '../../src/common/problem.ts';
import type { Entry } from '../../src/host/disk.ts';
import type { Survey } from '../../src/provider/contract.ts';
import { requireMounted } from '../shared/order.ts';

export interface Source {
  /** A real path. */
  path: string;
  entry: Entry;
}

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

function candidatesFor(source: string, { settings, host }: Survey): string[] {
  const local = localPathOf(source);
  if (local !== undefined) return [local];
  const parts = componentsOf(unescaped(source.replace(/^puppet:\/\/[^/]*\/modules/i, '')));
  if (parts.includes('..')) throw new Failure(`the source ${source} leads out of its module`);
  const [module = '', ...rest] = parts;
  const roots = (settings.modulepath ?? [])
    .flatMap((list) => list.split(':').filter(Boolean))
    .map((root) => resolve(root, module));
  // As in Puppet, the first directory that has the module hides the others.
  const root = roots.find((each) => host.files.entry(host.files.resolve(each)));
  return root === undefined ? [] : [[root, 'files', ...rest].join('/')];
}

/** The sources that exist, in order: only the first unless `all`. Throws if there is none. */
export function findSources(
  sources: string[],
  survey: Survey,
  options: { follow: boolean; all?: boolean },
): [Source, ...Source[]] {
  const { files } = survey.host;
  const found: Source[] = [];
  for (const candidate of sources.flatMap((source) => candidatesFor(source, survey))) {
    const path = options.follow ? files.resolve(candidate) : files.locate(candidate);
    requireMounted(path, survey);
    const entry = files.entry(path);
    if (entry?.kind === 'special') throw new Failure(`the source ${candidate} is a device, FIFO or socket`);
    if (entry) found.push({ path, entry });
    if (entry && !options.all) break;
  }
  const [first, ...others] = found;
  if (first) return [first, ...others];
  const needsModules = !survey.settings.modulepath && localSources(sources).length < sources.length;
  throw new Missing(`the source does not exist: ${sources.join(', ')}`, {
    hint: needsModules ? 'give the directory of the modules with --modulepath' : undefined,
  });
}
