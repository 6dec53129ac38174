import {
  type Entry,
  Failure,
  getsSensitiveValue,
  type PlanContext,
  privateMode,
  type Resource,
  type SyncPlan,
} from '../../../src/sdk/index.ts';
import { leftAlone } from '../../shared/left-alone.ts';
import { checksOf } from './checks.ts';
import { convergeEntry, type Policy, type Wanted } from './entry.ts';
import type { FoundSource } from './found-source.ts';
import { labelRuleOf } from './labels.ts';
import { isUsedByMount, mountUseWithin } from './mount-use.ts';
import { planParents } from './parents.ts';
import { removalOf, removeTree } from './remove.ts';
import { linkTargetOf, type Params, recurses } from './schema.ts';
import { downloadIfNeeded } from './served-source.ts';
import { reportShortfalls } from './shortfalls.ts';
import { findSources, requestFor, requireSuitable, selectionFor } from './source.ts';
import { convergeTree, copyOf } from './tree.ts';

/** Content may also be that of a file. */
type FileParams = Omit<Params, 'content'> & Pick<Wanted, 'content' | 'partsChangedAt'>;

/** `params` are the resource's own, or those of the file that it stands for. `parts` are what `content` was read from. */
export function* planFile(
  resource: Resource,
  params: FileParams,
  context: PlanContext,
  parts: FoundSource[] = [],
): SyncPlan {
  const { files, mounts } = context.host;
  const { ensure, links } = params;
  const follows = links === 'follow' && ensure !== 'absent' && linkTargetOf(params) === undefined;
  let path = follows ? files.resolve(resource.name) : files.locate(resource.name);
  if (ensure === 'absent') return yield* planAbsent(resource, path, params, context);

  let entry = files.entry(path);
  const unneeded = entry && params.replace === false && entry.kind !== 'directory';
  const sources =
    params.source?.length && !unneeded
      ? yield* findSources(params.source, context, selectionFor(params), requestFor(resource, params))
      : [];
  const wanted = wantedOf(params, entry, sources[0], context);
  if (parts.length > 0) wanted.parts = parts.flatMap((part) => (part.served ? [] : part.path));
  for (const { entry: part } of parts) wanted.partsChangedAt = Math.max(wanted.partsChangedAt ?? 0, part.changedAt);
  for (const { path: source, entry: found, served } of [...sources, ...parts]) {
    if (served) continue;
    context.noteCopy(source, path, found.kind === 'directory');
    if (params.show_diff === false) context.noteCopy(path, source, found.kind === 'directory');
  }
  const link = follows ? files.locate(resource.name) : path;
  if (link !== path && entry && wanted.kind && wanted.kind !== entry.kind && params.replace !== false) {
    // What a link points to is never removed on its account: the link itself makes way.
    path = link;
    entry = files.entry(link);
  }
  if (!entry && !wanted.kind) return;
  reportShortfalls(path, entry, params, wanted, context);
  if (entry && wanted.kind && wanted.kind !== entry.kind && mounts.at(path)) {
    throw new Failure(`will not replace ${path} with a ${wanted.kind}: it is a mount point`);
  }
  const policy = policyOf(resource, path, params, context);
  const served = sources[0]?.served;
  const file = served && (yield* downloadIfNeeded(served, { path, entry, replace: policy.replace }, context.host));
  if (file) wanted.content = { file };
  try {
    if (
      link !== path &&
      (entry?.kind ?? 'file') === 'file' &&
      wanted.content !== undefined &&
      (!entry || (policy.replace && !files.holds(path, entry, wanted.content)))
    ) {
      // As in Puppet, new content is never written through a link: a file like its target takes the link's place.
      const replacing: Policy = { ...policy, root: link, replace: true, sourcePermissions: 'use' };
      const source = policy.sourcePermissions === 'use' ? wanted.source : entry;
      return yield* convergeEntry(link, files.entry(link), { ...wanted, source }, replacing, context);
    }
    if (!entry && params.parents) yield* planParents(path, context);
    yield* convergeEntry(path, entry, wanted, policy, context);
  } finally {
    if (file) context.host.web.release(file);
  }
  // Where the source has something else, nothing says what belongs in the directory.
  if (recurses(params) && files.entry(path)?.kind === 'directory' && (wanted.kind ?? 'directory') === 'directory')
    yield* convergeTree(sources, { ...params, content: undefined }, policy, context);
}

function wantedOf(
  params: FileParams,
  entry: Entry | undefined,
  source: FoundSource | undefined,
  context: PlanContext,
): Wanted {
  const { ensure, content } = params;
  const target = linkTargetOf(params);
  if (target !== undefined) return { kind: 'link', target };
  if (source) {
    requireSuitable(source, ensure);
    return copyOf(source, context.host.files);
  }
  if (ensure === 'directory') return { kind: 'directory' };
  if (ensure === 'present' && entry && entry.kind !== 'file') return { kind: undefined };
  if (ensure === undefined && content === undefined) return { kind: undefined };
  return { kind: 'file', content, partsChangedAt: params.partsChangedAt };
}

function policyOf(resource: Resource, root: string, params: FileParams, context: PlanContext): Policy {
  const { catalog, host } = context;
  const { owner, group } = params;
  return {
    root,
    uids: owner && host.cached(owner, () => owner.map((name) => host.accounts.uid(name))),
    gids: group && host.cached(group, () => group.map((name) => host.accounts.gid(name))),
    mode: params.mode,
    newFileMode: (path) =>
      !catalog.fromPuppet && (resource.sensitive.length > 0 || getsSensitiveValue(path, catalog))
        ? privateMode(group !== undefined)
        : 0o644,
    labels: labelRuleOf(root, params, context),
    replace: params.replace ?? true,
    force: params.force ?? false,
    backup: params.backup,
    showDiff: params.show_diff ?? true,
    sourcePermissions: params.source_permissions ?? 'ignore',
    ...checksOf(resource, root, params, context),
  };
}

function* planAbsent(resource: Resource, path: string, params: FileParams, context: PlanContext): SyncPlan {
  const { force, backup, replace } = params;
  const { host } = context;
  const { files, mounts } = host;
  const requireUnused = (): void => {
    const use = mountUseWithin(path, host);
    if (use) throw new Failure(`will not remove ${path}: ${use}`, { hint: 'declare its Mount absent too' });
  };
  const entry = mounts.at(path) ? undefined : files.entry(path);
  if (!entry && !mounts.at(path)) return;
  if (replace === false)
    return leftAlone(context, `not removing ${path}, because 'replace' is false`, "leave out 'replace' to remove it");
  if (!entry || isUsedByMount(path, host)) return requireUnused();
  const removal = { root: path, backup };
  const isRetiredMountPoint = context.catalog.paths.at(path).some(({ kind, absent }) => kind === 'mounts' && absent);
  if (entry.kind !== 'directory' || (isRetiredMountPoint && files.list(path).length === 0)) {
    const { entryJudge } = checksOf(resource, path, params, context);
    yield removalOf(path, entry, removal, entry.kind === 'file' || entry.kind === 'link' ? entryJudge : undefined);
  } else if (!force) {
    leftAlone(context, `not removing the directory ${path}`, "'force' removes it, and all that is in it");
  } else if (!(yield* removeTree(path, removal, context))) {
    requireUnused();
  }
}
