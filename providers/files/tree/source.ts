import {
  Failure,
  Missing,
  type ReadContext,
  type Resource,
  requireMounted,
  type SourceRequest,
  type SyncPlan,
  shownUrl,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { candidatesFor, isServed, isWebSource } from '../../shared/source-paths.ts';
import type { FoundSource } from './found-source.ts';
import { type Params, recurses } from './schema.ts';
import { findServed } from './served-source.ts';

interface Selection {
  follow: boolean;
  all?: boolean;
}

/** The parameters that say what is copied. */
export type Copying = Pick<
  Params,
  'ensure' | 'source' | 'sourceselect' | 'source_permissions' | 'links' | 'recurse' | 'recurselimit' | 'ignore'
>;

export function selectionFor({ links, ensure, sourceselect }: Copying): Selection {
  return { follow: links === 'follow' || ensure === 'directory', all: sourceselect === 'all' };
}

export function requestFor({ title }: Pick<Resource, 'title'>, params: Copying): Omit<SourceRequest, 'source'> {
  return {
    title,
    followLinks: params.links === 'follow',
    permissions: (params.source_permissions ?? 'ignore') !== 'ignore',
    tree: recurses(params) ? { limit: params.recurselimit, ignore: params.ignore } : undefined,
  };
}

/** Only the first source is sure to be asked for, and only if the file is to be replaced. */
export function firstRequest(resource: Resource<Params>, settings: ReadContext['settings']): SourceRequest | undefined {
  const { params } = resource;
  const source = params.ensure === 'absent' || params.replace === false ? undefined : params.source?.[0];
  if (source === undefined || !isServed(source, { settings }) || params.source?.some(isWebSource)) return undefined;
  return { ...requestFor(resource, params), source };
}

/** The sources that exist on this host, in order: only the first unless `all`. */
export function existingSources(sources: string[], context: ReadContext, { follow, all }: Selection): FoundSource[] {
  const { files } = context.host;
  const found: FoundSource[] = [];
  for (const candidate of sources.flatMap((source) => candidatesFor(source, context))) {
    const path = follow ? files.resolve(candidate) : files.locate(candidate);
    requireMounted(path, context);
    const entry = files.entry(path);
    if (entry?.kind === 'special') throw new Failure(`the source ${candidate} is a device, FIFO or socket`);
    if (entry) found.push({ path, entry });
    if (entry && !all) break;
  }
  return found;
}

/** The same, with those on the server, for which `request` says what to ask. Throws if there is none. */
export function* findSources(
  sources: string[],
  context: ReadContext,
  selection: Selection,
  request: Omit<SourceRequest, 'source'>,
): SyncPlan<FoundSource[]> {
  const found: FoundSource[] = [];
  for (const source of sources) {
    if (found.length > 0 && !selection.all) break;
    const served = isServed(source, context) ? yield* findServed({ ...request, source }, context) : undefined;
    found.push(...(served ? [served] : existingSources([source], context, selection)));
  }
  if (found.length === 0) throw noSourceAmong(sources, context);
  return found;
}

/** For a resource that a dry run cannot predict: the names of its sources, and the file that it would copy if that is here. */
export function outlineSources(
  sources: string[],
  context: ReadContext,
  selection: Selection,
): { sources: string[]; content?: { file: string } } {
  const remote = sources.findIndex((source) => isWebSource(source) || isServed(source, context));
  const local = remote < 0 ? sources : sources.slice(0, remote);
  const found = unlessFailing(() => existingSources(local, context, selection))?.[0];
  return {
    sources: sources.map((source) => (isWebSource(source) ? shownUrl(source) : source)),
    content: found?.entry.kind === 'file' ? { file: found.path } : undefined,
  };
}

export function requireSuitable({ path, entry }: FoundSource, ensure: Copying['ensure']): void {
  if (ensure === 'directory' && entry.kind !== 'directory')
    throw new Failure(`the source ${path} is not a directory`, {
      hint: entry.kind === 'link' ? "'links: follow' follows it" : undefined,
    });
}

export function noSourceAmong(sources: string[], { settings }: ReadContext): Failure {
  const needsModules = !settings.modulepath && !settings.server && sources.some((source) => /^puppet:/i.test(source));
  const shown = sources.map((source) => (isWebSource(source) ? `${shownUrl(source)} (not found)` : source));
  return new Missing(`the source does not exist: ${shown.join(', ')}`, {
    hint: needsModules ? 'give the directory of the modules with --modulepath' : undefined,
  });
}
