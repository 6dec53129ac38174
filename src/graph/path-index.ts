import { append, getOrCompute } from '../common/collections.ts';
import { followLinks, type Link } from '../common/links.ts';
import { childOf, nameOf, parentOf } from '../common/paths.ts';
import type { Host } from '../host/host.ts';
import type { Claim, PathClaim, PathIndex, Resource } from '../sdk/catalog.ts';

const NONE: readonly Claim[] = [];

/** Who does what to which path. Paths are keyed as they will resolve once the catalog's links exist. */
export class ClaimIndex implements PathIndex {
  readonly all: Claim[] = [];
  private readonly byPath = new Map<string, Claim[]>();
  private readonly declaredLinks = new Map<string, string>();
  private readonly hostLinks = new Map<string, string | undefined>();
  private readonly directories = new Map<string, string>();

  constructor(
    resources: readonly Resource[],
    private readonly host: Host | undefined,
  ) {
    for (const resource of resources) {
      resource.provider?.dependencies?.claims?.(resource).forEach((claim: PathClaim & { resource?: Resource }) => {
        claim.resource = resource;
        if (claim.path[0] === '/') this.all.push(claim as Claim);
      });
    }
    // Twice, because a link may be declared before the link that leads to it.
    const links = this.all.filter((claim) => claim.linkTo !== undefined);
    for (let round = 0; round < 2 && links.length > 0; round++) {
      for (const { path, linkTo = '' } of links) this.declaredLinks.set(this.resolve(path), linkTo);
      this.directories.clear();
    }
    // From the top down, since each may change where the next one is.
    const replacing = this.all.filter((claim) => claim.replacesLink).sort((a, b) => a.path.length - b.path.length);
    for (const { path } of replacing) this.hostLinks.set(this.resolve(path), undefined);
    this.directories.clear();
    for (const claim of this.all) {
      claim.path = this.resolve(claim.path, claim.kind !== 'entry');
      append(this.byPath, claim.path, claim);
    }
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

  private linkAt(path: string): Link | undefined {
    const target = this.declaredLinks.get(path) ?? getOrCompute(this.hostLinks, path, () => this.linkOnHost(path));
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
