import { append, getOrCompute, groupBy } from '../common/collections.ts';
import { followLinks, type Link } from '../common/links.ts';
import { childOf, isWithin, nameOf, parentOf, rebased, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import type { Host } from '../host/host.ts';
import type { Claim, HostClaim, PathIndex, ReadContext, Resource } from '../sdk/contract.ts';

const NONE: readonly Claim[] = [];

/** Who does what to which path. Paths are keyed as they will resolve once the catalog's links exist. */
export class FootprintIndex implements PathIndex {
  readonly all: Claim[] = [];
  private readonly byPath = new Map<string, Claim[]>();
  private readonly hostClaims = new Map<Resource, HostClaim[]>();
  private readonly declaredLinks = new Map<string, string>();
  private hostLinks = new Map<string, string | undefined>();
  /** Those of `hostLinks` that the claims were resolved by. */
  private readonly basis: ReadonlyMap<string, string | undefined>;
  private readonly replacedLinks = new Set<string>();
  private readonly directories = new Map<string, string>();
  /** These are worked out when first needed, which in most runs is never. */
  private byResource: Map<Resource, Claim[]> | undefined;
  private origins: { origin: string; point: string }[] | undefined;
  private copiedAfter = 0;
  private copiedPaths: Set<string> | undefined;
  private claimedPaths: Set<string> | undefined;
  private edited: { stamp: string; paths: Set<string> } | undefined;

  constructor(
    resources: readonly Resource[],
    private host: Host | undefined,
  ) {
    for (const resource of resources) this.collect(resource, this.all);
    // Twice, because a link may be declared before the link that leads to it.
    const links = this.all.filter((claim) => claim.linkTo !== undefined);
    for (let round = 0; round < 2 && links.length > 0; round++) {
      for (const { path, linkTo = '' } of links) this.declaredLinks.set(this.resolve(path), linkTo);
      this.directories.clear();
    }
    // From the top down, since each may change where the next one is.
    const replacing = this.all.filter((claim) => claim.replacesLink).sort((a, b) => a.path.length - b.path.length);
    for (const { path } of replacing) this.replacedLinks.add(this.resolve(path));
    this.directories.clear();
    for (const claim of this.all) {
      claim.path = this.resolve(claim.path, claim.kind !== 'owns');
      append(this.byPath, claim.path, claim);
    }
    this.basis = new Map(this.hostLinks);
  }

  /** For another run. False if a link on the way to a claim has changed, so that a new index is needed. */
  startAgain(host: Host): boolean {
    this.host = host;
    this.hostLinks = new Map(this.basis);
    this.directories.clear();
    this.forgetDerived();
    return [...this.basis].every(([path, target]) => this.linkOnHost(path) === target);
  }

  resolve(path: string, follow = false): string {
    const parent = parentOf(path);
    let directory = this.directories.get(parent);
    if (directory === undefined) {
      directory = parent === '/' ? parent : this.resolve(parent, true);
      this.directories.set(parent, directory);
    }
    const located = directory === parent ? path : childOf(directory, nameOf(path));
    const mayBeLink = follow && (path.endsWith('.') || this.linkAt(located) !== undefined);
    return mayBeLink ? followLinks(directory, nameOf(path), { linkAt: (each) => this.linkAt(each) }) : located;
  }

  at(path: string): readonly Claim[] {
    return this.byPath.get(path) ?? NONE;
  }

  of(resource: Resource): readonly Claim[] {
    this.byResource ??= groupBy(this.all, (claim) => claim.resource);
    return this.byResource.get(resource) ?? NONE;
  }

  renew(resource: Resource): void {
    const claims: Claim[] = [];
    this.hostClaims.delete(resource);
    this.collect(resource, claims);
    const earlier = [...this.of(resource)];
    for (const claim of claims) {
      claim.path = this.resolve(claim.path, claim.kind !== 'owns');
      // In place, since others have kept it.
      const same = earlier.find(({ kind, path }) => kind === claim.kind && path === claim.path);
      if (same) Object.assign(same, claim);
      else {
        this.all.push(claim);
        append(this.byPath, claim.path, claim);
        this.byResource = undefined;
      }
    }
    this.forgetDerived();
  }

  namesOf(path: string, host: Host): string[] {
    const present = [path, ...host.mounts.aliasesOf(path)];
    const coming = this.declaredOrigins().flatMap(({ origin, point }) =>
      present.flatMap((name) => (isWithin(name, origin) ? rebased(name, origin, point) : [])),
    );
    return [...present, ...coming];
  }

  declaredOrigins(): { origin: string; point: string }[] {
    this.origins ??= this.all.flatMap(({ kind, absent, path: point, sources = [] }) =>
      kind === 'mounts' && !absent ? sources.map((source) => ({ origin: this.resolve(source, true), point })) : [],
    );
    return this.origins;
  }

  foundFor(resource: Resource, kinds: readonly HostClaim['kind'][], context: ReadContext): string[] {
    const claims = this.hostClaims.get(resource) ?? [];
    return claims.flatMap(({ kind, find }) => (kinds.includes(kind) && unlessFailing(() => find(context))) || []);
  }

  copied(context: ReadContext): ReadonlySet<string> {
    this.forgetCopiedAfterCommand(context);
    const linksTo = (path: string): string[] => unlessFailing(() => context.host.files.linksOnTheWayTo(path)) ?? [];
    this.copiedPaths ??= new Set(
      this.foundForAll('copies', context).flatMap((path) => [this.resolve(path, true), ...linksTo(path)]),
    );
    return this.copiedPaths;
  }

  inUse(context: ReadContext): (path: string) => boolean {
    const { host } = context;
    this.forgetCopiedAfterCommand(context);
    this.claimedPaths ??= new Set(
      [
        ...this.all.flatMap(({ path, absent }) => (absent ? [] : path)),
        ...this.declaredOrigins().map(({ origin }) => origin),
        ...this.copied(context),
      ].flatMap(selfAndAncestors),
    );
    const claimed = this.claimedPaths;
    let edited: Set<string> | undefined;
    return (path) => {
      if (claimed.has(path)) return true;
      edited ??= this.editedPaths(context);
      return this.namesOf(path, host).some((name) => claimed.has(name) || edited?.has(name));
    };
  }

  private forgetDerived(): void {
    this.origins = this.copiedPaths = this.claimedPaths = this.edited = undefined;
  }

  /** What a command has unpacked is known only afterwards. */
  private forgetCopiedAfterCommand({ host: { commandCount } }: ReadContext): void {
    if (this.copiedAfter === commandCount) return;
    this.copiedAfter = commandCount;
    this.copiedPaths = this.claimedPaths = undefined;
  }

  private collect(resource: Resource, claims: Claim[]): void {
    for (const claim of resource.provider?.footprint?.(resource) ?? []) {
      if ('find' in claim) append(this.hostClaims, resource, claim);
      else if (claim.path[0] === '/') claims.push(Object.assign(claim, { resource }));
    }
  }

  /** A new account, a command or a written config can change which files are edited. */
  private editedPaths(context: ReadContext): Set<string> {
    const { accounts, commandCount, writeCount } = context.host;
    const stamp = `${accounts.generation()} ${commandCount} ${writeCount}`;
    if (this.edited?.stamp !== stamp)
      this.edited = { stamp, paths: new Set(this.foundForAll('edits', context).flatMap(selfAndAncestors)) };
    return this.edited.paths;
  }

  private foundForAll(kind: HostClaim['kind'], context: ReadContext): string[] {
    return [...this.hostClaims.keys()].flatMap((resource) => this.foundFor(resource, [kind], context));
  }

  private linkAt(path: string): Link | undefined {
    const target =
      this.declaredLinks.get(path) ??
      (this.replacedLinks.has(path) ? undefined : getOrCompute(this.hostLinks, path, () => this.linkOnHost(path)));
    return target === undefined ? undefined : { target };
  }

  /** Only for ordering, so a path that cannot be read counts as no link; its resource will report the error. */
  private linkOnHost(path: string): string | undefined {
    const { host } = this;
    try {
      if (!host || host.mounts.at(path) || host.cachedEntry(path)?.kind !== 'link') return undefined;
      return host.files.linkTarget(path);
    } catch {
      return undefined;
    }
  }
}
