import { append, remembered } from '../common/collections.ts';
import { childOf, componentsOf, nameOf, parentOf } from '../common/paths.ts';
import type { Host } from '../host/host.ts';
import type { Claim, PathClaim, PathIndex, Resource } from '../provider/contract.ts';

const MOST_LINKS = 40;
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
      resource.provider?.claims?.(resource).forEach((claim: PathClaim & { resource?: Resource }) => {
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
    const mayLeadElsewhere = follow && (path.endsWith('.') || this.linkAt(located) !== undefined);
    return mayLeadElsewhere ? this.walk(directory, nameOf(path), { links: 0 }) : located;
  }

  at(path: string): readonly Claim[] {
    return this.byPath.get(path) ?? NONE;
  }

  private walk(start: string, path: string, followed: { links: number }): string {
    let at = path.startsWith('/') ? '/' : start;
    for (const name of componentsOf(path)) {
      const next = name === '..' ? parentOf(at) : childOf(at, name);
      const target = this.linkAt(next);
      at = target !== undefined && ++followed.links <= MOST_LINKS ? this.walk(at, target, followed) : next;
    }
    return at;
  }

  private linkAt(path: string): string | undefined {
    return this.declaredLinks.get(path) ?? remembered(this.hostLinks, path, () => this.linkOnHost(path));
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
