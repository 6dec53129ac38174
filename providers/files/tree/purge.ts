// What a purge may take: only what the catalog and the source, read whole, are known not to have.
import {
  declaredFilesystems,
  Failure,
  isWithin,
  listedMountPoints,
  nameOf,
  oncePerStamp,
  type PlanContext,
  type ReadContext,
  rebased,
  type SyncPlan,
  selfAndAncestors,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { listedOrigins } from '../../shared/mounts/origins.ts';
import { candidatesFor } from '../../shared/source-paths.ts';
import type { Policy } from './entry.ts';
import { inputPaths } from './inputs.ts';
import { isUsedByMount } from './mount-use.ts';
import { isSideCopy, removeTree } from './remove.ts';
import type { Params } from './schema.ts';
import type { Source } from './source.ts';

/** The mount points that the catalog or fstab lists, and where nothing is mounted. */
export function bareMountPoints({ catalog, host }: ReadContext): string[] {
  const declared = declaredFilesystems(catalog).flatMap(({ path, absent }) => (absent ? [] : path));
  return [...declared, ...listedMountPoints(host)].filter((path) => path !== '/' && !host.mounts.at(path));
}

/** The real paths of the sources that were looked at, whether or not they were found. */
function sourcesConsulted({ source = [], sourceselect }: Params, context: ReadContext): string[] {
  const { files } = context.host;
  const paths = source
    .flatMap((each) => candidatesFor(each, context))
    .map((path) => unlessFailing(() => files.resolve(path)) ?? path);
  const last = sourceselect === 'all' ? -1 : paths.findIndex((path) => files.entry(path));
  return last < 0 ? paths : paths.slice(0, last + 1);
}

/** The paths that some resource manages, mounts or copies from, and the directories that lead to them. */
function claimedPaths(context: PlanContext): Set<string> {
  const { catalog } = context;
  return catalog.once('claimed paths', () => {
    const claimed = catalog.paths.all.filter(({ absent }) => !absent).map((claim) => claim.path);
    return new Set([...claimed, ...declaredOrigins(context), ...inputPaths(context)].flatMap(selfAndAncestors));
  });
}

/** How many files had been written when the latest purge began. A tree's own copies must not outdate `editedPaths`. */
function writesBeforePurge({ catalog }: ReadContext): { count: number } {
  return catalog.once('writes before the purge', () => ({ count: 0 }));
}

/** Likewise those that one edits. A new account, a command or a config written between two purges can change which they are. */
function editedPaths(context: PlanContext): Set<string> {
  const { catalog, host } = context;
  const stamp = `${host.accounts.generation()} ${host.commandCount} ${writesBeforePurge(context).count}`;
  return oncePerStamp(catalog, 'edited paths', stamp, () => {
    const edited = catalog.providers.types.flatMap((type) =>
      catalog
        .all(type)
        .flatMap((resource) => catalog.providers.find(type)?.dependencies?.editedPaths?.(resource, context) ?? []),
    );
    return new Set(edited.flatMap(selfAndAncestors));
  });
}

/** A path, and the others that the same entry has through binds, or will have once the declared ones are mounted. */
export function namesOf(path: string, { catalog, host }: ReadContext): string[] {
  const present = [path, ...host.mounts.aliasesOf(path)];
  const coming = declaredFilesystems(catalog).flatMap(({ path: point, absent, sources = [] }) =>
    (absent ? [] : sources).flatMap((source) => {
      const origin = catalog.paths.resolve(source, true);
      return present.flatMap((name) => (isWithin(name, origin) ? rebased(name, origin, point) : []));
    }),
  );
  return [...present, ...coming];
}

/** Whether, under any of its names, a resource manages, edits, mounts or copies from it or something beneath it. */
export function isInUse(path: string, context: PlanContext): boolean {
  const claimed = claimedPaths(context);
  if (claimed.has(path)) return true;
  const edited = editedPaths(context);
  return namesOf(path, context).some((name) => claimed.has(name) || edited.has(name));
}

function declaredOrigins({ catalog }: ReadContext): string[] {
  return catalog.once('origins of mounts', () =>
    declaredFilesystems(catalog).flatMap(({ absent, sources = [] }) =>
      absent ? [] : sources.map((path) => catalog.paths.resolve(path, true)),
    ),
  );
}

/** What the mounts that the catalog or fstab lists are made from. */
export function mountOrigins(context: ReadContext): string[] {
  return [...declaredOrigins(context), ...listedOrigins(context.host)];
}

export class Purge {
  private readonly roots: string[];
  private origins: Set<string> | undefined;

  constructor(
    private readonly params: Params,
    private readonly policy: Policy,
    private readonly isIgnored: (name: string) => boolean,
    private readonly bare: string[],
    private readonly context: PlanContext,
  ) {
    writesBeforePurge(context).count = context.host.writeCount;
    this.roots = bare.length > 0 ? sourcesConsulted(params, context) : [];
  }

  /** Whether this directory stays for the sake of something beneath it, and is to be walked instead. */
  leadsToManaged(path: string): boolean {
    const { context } = this;
    const claims = namesOf(path, context).flatMap((name) => context.catalog.paths.at(name));
    const isOwned = claims.some(({ kind, absent }) => kind === 'home' || (kind !== 'part' && !absent));
    return isInUse(path, context) && !isOwned && !this.isOrigin(path) && !isUsedByMount(path, context.host);
  }

  /** `path` is `level` levels down, and in none of `sources`, the directories that its own is a copy of. */
  *remove(path: string, level: number, sources: Source[]): SyncPlan {
    const { params, policy, context } = this;
    this.requireWhole(path, sources);
    const spares = (each: string): boolean =>
      this.isIgnored(nameOf(each)) ||
      isSideCopy(each, policy.backup) ||
      isInUse(each, context) ||
      this.isOrigin(each) ||
      this.counterpartsOf(each).some((source) => this.bare.includes(source));
    // As in Puppet, `force` takes a directory whole once the purge has reached it.
    const depth = policy.force ? undefined : (params.recurselimit ?? Infinity) - level;
    const mirrorsSource = sources.some(({ served }) => served);
    yield* removeTree(path, { ...policy, keepsDirectories: !policy.force, spares, depth, mirrorsSource }, context);
  }

  /** Whether a mount or a copy is made from it. */
  private isOrigin(path: string): boolean {
    this.origins ??= new Set([...mountOrigins(this.context), ...inputPaths(this.context)]);
    return this.origins.size > 0 && namesOf(path, this.context).some((name) => this.origins?.has(name));
  }

  private counterpartsOf(path: string): string[] {
    return this.roots.map((root) => rebased(path, this.policy.root, root));
  }

  /** A source that is not there is not an empty source. */
  private requireWhole(path: string, sources: Source[]): void {
    const { files } = this.context.host;
    const away = this.bare.find((point) => this.roots.some((root) => isWithin(root, point)));
    if (away)
      throw new SourceIncomplete(
        `${path} is not purged: fstab lists ${away}, where the source is, but it is not mounted`,
      );
    const gone = sources.find(({ path, entry, served }) => !served && files.entry(path)?.device !== entry.device);
    if (gone) throw new SourceIncomplete(`${path} is not purged: the source ${gone.path} has gone away`);
  }
}

/** Nothing more may be purged from this tree. */
export class SourceIncomplete extends Failure {}
