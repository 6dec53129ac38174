// A digest of what a resource copies, by which a catalog that was taken back is known to have changed. Times play no part.
import { createHash } from 'node:crypto';
import { childOf, type Host, ignoring, type ReadContext, type Resource } from '../../../src/sdk/index.ts';
import { isServed, isWebSource } from '../../shared/source-paths.ts';
import type { FoundSource } from './found-source.ts';
import { recurses } from './schema.ts';
import { servedSource } from './served-source.ts';
import { type Copying, existingSources, requestFor, selectionFor } from './source.ts';
import { webStampOf } from './web-fetch.ts';

function contentOf({ path, entry, served }: FoundSource, { files }: Host): string | undefined {
  if (served) return served.digest?.hex ?? served.target;
  if (entry.kind === 'link') return files.linkTarget(path);
  return entry.kind === 'file' ? files.digest(path, 'sha256') : undefined;
}

function childIn(
  parent: FoundSource,
  name: string,
  follows: boolean,
  { files, mounts }: Host,
): FoundSource | undefined {
  const served = parent.served?.children.get(name);
  if (served) return servedSource(served);
  const own = childOf(parent.path, name);
  const path = follows && files.entry(files.resolve(own)) ? files.resolve(own) : own;
  const entry = mounts.at(own) ? undefined : files.entry(path);
  return entry && { path, entry };
}

/** One line for each entry that would be copied. */
function* linesOf(root: FoundSource, params: Copying, host: Host): Generator<string> {
  const isIgnored = ignoring(params.ignore);
  const limit = recurses(params) ? (params.recurselimit ?? Infinity) : 0;
  const hasPermissions = (params.source_permissions ?? 'ignore') !== 'ignore';
  // Links that are followed may lead in a circle.
  const entered = new Set<string>();
  const pending = [{ name: '', depth: 0, source: root }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { name, depth, source } = next;
    const { path, entry, served } = source;
    const permissions = hasPermissions && [entry.uid, entry.gid, entry.mode];
    yield JSON.stringify([depth, name, entry.kind, contentOf(source, host), permissions]);
    if (entry.kind !== 'directory' || depth >= limit || (!served && entered.has(path))) continue;
    entered.add(path);
    const names = served ? [...served.children.keys()] : host.files.list(path);
    for (const each of names.filter((child) => !isIgnored(child)).sort()) {
      const child = childIn(source, each, params.links === 'follow', host);
      if (child) pending.push({ name: each, depth: depth + 1, source: child });
    }
  }
}

/** Sources that do not exist have a stamp too. `isPinned` says that the catalog has the checksum of a download. */
export async function stampOfSources(
  resource: Resource,
  params: Copying,
  context: ReadContext,
  isPinned = false,
): Promise<string | undefined> {
  if (!params.source || params.ensure === 'absent') return undefined;
  const { host } = context;
  const selection = selectionFor(params);
  const hash = createHash('sha256');
  for (const source of params.source) {
    if (isWebSource(source)) {
      const destination = resource.name.startsWith('/') ? host.files.locate(resource.name) : undefined;
      const stamp = isPinned ? 'as declared' : await webStampOf(source, destination, host);
      if (stamp === undefined) continue;
      hash.update(stamp);
      break;
    }
    const request = { ...requestFor(resource, params), source };
    const served = isServed(source, context) ? await host.web.fileServer?.describe(request) : undefined;
    const [found] = served ? [servedSource(served)] : existingSources([source], context, selection);
    if (!found) continue;
    for (const line of linesOf(found, params, host)) hash.update(line);
    if (!selection.all) break;
  }
  return hash.digest('hex');
}
