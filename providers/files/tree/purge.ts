// What a purge may take: only what the catalog and the source, read whole, are known not to have.
import {
  declaredFilesystems,
  Failure,
  isWithin,
  listedMountPoints,
  nameOf,
  type PlanContext,
  type ReadContext,
  rebased,
  type SyncPlan,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { listedOrigins } from '../../shared/mounts/origins.ts';
import { candidatesFor } from '../../shared/source-paths.ts';
import type { Policy } from './entry.ts';
import type { FoundSource } from './found-source.ts';
import { isUsedByMount } from './mount-use.ts';
import { isSideCopy, removeTree } from './remove.ts';
import type { Params } from './schema.ts';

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

/** What the mounts that the catalog or fstab lists are made from. */
export function mountOrigins(context: ReadContext): string[] {
  return [...context.catalog.paths.declaredOrigins().map(({ origin }) => origin), ...listedOrigins(context.host)];
}

export class Purge {
  private readonly roots: string[];
  private inUse: ((path: string) => boolean) | undefined;
  private origins: Set<string> | undefined;

  constructor(
    private readonly params: Params,
    private readonly policy: Policy,
    private readonly isIgnored: (name: string) => boolean,
    private readonly bare: string[],
    private readonly context: PlanContext,
  ) {
    this.roots = bare.length > 0 ? sourcesConsulted(params, context) : [];
  }

  /** Whether this directory stays for the sake of something beneath it, and is to be walked instead. */
  leadsToManaged(path: string): boolean {
    const { context } = this;
    const claims = context.catalog.paths.namesOf(path, context.host).flatMap((name) => context.catalog.paths.at(name));
    const isOwned = claims.some(({ kind, absent }) => kind === 'home' || (kind !== 'edits' && !absent));
    return this.isInUse(path) && !isOwned && !this.isOrigin(path) && !isUsedByMount(path, context.host);
  }

  /** `path` is `level` levels down, and in none of `sources`, the directories that its own is a copy of. */
  *remove(path: string, level: number, sources: FoundSource[]): SyncPlan {
    const { params, policy, context } = this;
    this.requireWhole(path, sources);
    const spares = (each: string): boolean =>
      this.isIgnored(nameOf(each)) ||
      isSideCopy(each, policy.backup) ||
      this.isInUse(each) ||
      this.isOrigin(each) ||
      this.counterpartsOf(each).some((source) => this.bare.includes(source));
    // As in Puppet, `force` takes a directory whole once the purge has reached it.
    const depth = policy.force ? undefined : (params.recurselimit ?? Infinity) - level;
    const mirrorsSource = sources.some(({ served }) => served);
    yield* removeTree(path, { ...policy, keepsDirectories: !policy.force, spares, depth, mirrorsSource }, context);
  }

  /** The index is asked once for a tree, or each of the tree's own copies would have it search the host again. */
  private isInUse(path: string): boolean {
    this.inUse ??= this.context.catalog.paths.inUse(this.context);
    return this.inUse(path);
  }

  /** Whether a mount or a copy is made from it. */
  private isOrigin(path: string): boolean {
    const { paths } = this.context.catalog;
    this.origins ??= new Set([...mountOrigins(this.context), ...paths.copied(this.context)]);
    return this.origins.size > 0 && paths.namesOf(path, this.context.host).some((name) => this.origins?.has(name));
  }

  private counterpartsOf(path: string): string[] {
    return this.roots.map((root) => rebased(path, this.policy.root, root));
  }

  /** A source that is not there is not an empty source. */
  private requireWhole(path: string, sources: FoundSource[]): void {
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
