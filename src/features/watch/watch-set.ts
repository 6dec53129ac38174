// Which paths matter to which resources. It follows from their footprints, and from the catalog's own files.
import type { Input } from '../../catalog/inputs.ts';
import { append, getOrCompute } from '../../common/collections.ts';
import { followLinks, type Link } from '../../common/links.ts';
import { childOf, nameOf, parentOf, selfAndAncestors } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import { aboveWildcard, hasWildcard } from '../../common/wildcard.ts';
import type { EntryKind } from '../../host/files/disk.ts';
import type { Host } from '../../host/host.ts';
import type { PathClaim } from '../../sdk/claims.ts';
import type { ReadContext, Resource } from '../../sdk/contract.ts';

export interface Interest {
  /** A real path. */
  path: string;
  /** By reference. Undefined for what the catalog is made from. */
  resource: string | undefined;
  /** What counts besides the path itself, if that is a directory. */
  reach: 'nothing' | 'entries' | 'tree';
  /** How the names within it that count end. */
  suffix?: string;
  /** It is the resource's own entry or tree, and not something that it reads, edits or goes through. */
  isOwned?: boolean;
  /** Whether only the kind, owner and mode matter. */
  ignoresContent?: boolean;
  /** A user could write to it through a hard link elsewhere, so the file itself is watched too. */
  isExposed?: boolean;
  /** The file has lines that the catalog knows nothing of. */
  isShared?: boolean;
  /** The real path of an entry that has been there, and that this resource could not bring back with what it holds. */
  irreplaceable?: string;
  /** Only the mount table tells of a change here. */
  isMount?: boolean;
}

/** An interest, before it is given its resource. */
type PathInterest = Omit<Interest, 'resource'>;

function interestFor({ path, kind, recursive, setsContent, sources }: PathClaim): PathInterest {
  if (kind === 'mounts') return { path, reach: 'nothing', isMount: true };
  if (kind !== 'owns') return patternInterest(path);
  const ignoresContent = !setsContent && !sources;
  return {
    path,
    reach: recursive ? 'tree' : 'nothing',
    isOwned: true,
    ignoresContent,
  };
}

/** A pattern stands for the directory above its first wildcard. */
function patternInterest(pattern: string): PathInterest {
  return {
    path: aboveWildcard(pattern),
    reach: hasWildcard(parentOf(pattern)) ? 'tree' : 'entries',
    isShared: true,
  };
}

/** What is edited may be named by a path that leads on into the file. */
function irreplaceableFor({ path, isShared, ignoresContent }: PathInterest, routes: Routes): string | undefined {
  const { host } = routes;
  const real = path.startsWith('/') && (isShared || ignoresContent) && routes.to(path, true).real;
  if (!real || host.mounts.mayHang(real)) return undefined;
  const kindAt = (each: string): EntryKind | undefined => unlessFailing(() => host.cachedEntry(each))?.kind;
  if (!isShared) return kindAt(real) && real;
  return selfAndAncestors(real).find((each) => kindAt(each) === 'file');
}

export class WatchSet {
  /** The references of the resources that have a watch. */
  readonly resources = new Set<string>();
  /** The mount points of network filesystems that hold something of interest. */
  readonly remote = new Set<string>();
  private readonly irreplaceable = new Map<string, string>();
  private readonly at = new Map<string, Interest[]>();
  private readonly beneath = new Map<string, Interest[]>();

  static of(resources: readonly Resource[], inputs: readonly Input[], context: ReadContext, last: WatchSet): WatchSet {
    const set = new WatchSet();
    const routes = new Routes(context.host);
    for (const resource of resources) {
      const named = context.catalog.paths.foundFor(resource, ['edits', 'reads', 'purges'], context);
      // As they are written, since the links on the way are watched too.
      for (const claim of resource.provider?.footprint?.(resource) ?? []) {
        if (!('path' in claim) || claim.kind === 'home') continue;
        const follows = !claim.absent && claim.linkTo === undefined;
        const interest = interestFor(claim);
        const present = follows ? irreplaceableFor(interest, routes) : undefined;
        const key = `${resource.ref} ${claim.path}`;
        if (present) set.irreplaceable.set(key, present);
        // The file may have gone during the run, and then its event is still to be judged.
        const irreplaceable = present ?? last.irreplaceable.get(key);
        set.add({ ...interest, irreplaceable, resource: resource.ref }, follows, routes);
      }
      for (const path of named)
        set.add({ ...patternInterest(path), isExposed: true, resource: resource.ref }, true, routes);
    }
    for (const { path, search } of inputs) {
      const reach = search ? (search.isDeep ? 'tree' : 'entries') : 'nothing';
      set.add({ path, reach, suffix: search?.suffix, resource: undefined }, true, routes);
    }
    return set;
  }

  /** The interests that a change at this real path may concern. */
  interestsIn(path: string): Interest[] {
    const name = nameOf(path);
    const above = selfAndAncestors(path).flatMap((each, level) =>
      (level === 0 ? [] : (this.at.get(each) ?? [])).filter(
        ({ reach, suffix = '' }) =>
          (reach === 'tree' || (reach === 'entries' && level === 1)) &&
          // A name without an extension may be a directory's.
          (name.endsWith(suffix) || (reach === 'tree' && !name.includes('.'))),
      ),
    );
    return [...(this.at.get(path) ?? []), ...(this.beneath.get(path) ?? []), ...above];
  }

  /** Whether a change at this real path may alter what is to be watched, or how resources relate. That of a file that is only owned does not. */
  isShapedBy(path: string, { files, mounts }: Host): boolean {
    if (this.beneath.has(path)) return true;
    const interests = this.interestsIn(path);
    if (interests.length === 0) return false;
    const isSettled = ({ isOwned, ignoresContent, irreplaceable }: Interest): boolean =>
      isOwned === true && (!ignoresContent || irreplaceable !== undefined);
    if (!interests.every(isSettled) || mounts.mayHang(path) || mounts.at(path)) return true;
    return unlessFailing(() => files.entry(path)?.kind ?? 'file') !== 'file';
  }

  /** The paths of interest that a watch on this directory tells of. */
  entriesIn(directory: string): string[] {
    return (this.beneath.get(directory) ?? []).flatMap(({ path }) => (parentOf(path) === directory ? path : []));
  }

  /** Whether names in this directory count that no claim has. */
  coversAllIn(directory: string): boolean {
    return selfAndAncestors(directory).some((each, level) =>
      this.at.get(each)?.some(({ reach }) => reach === 'tree' || (reach === 'entries' && level === 0)),
    );
  }

  /** What to watch, directories ahead of their entries. Trees come last, in case the kernel runs out of watches. */
  *targets(host: Host, subdirectoriesOf: (tree: string) => Iterable<string>): Generator<Target> {
    const isLocal = (path: string): boolean => !host.mounts.mayHang(path);
    for (const path of [...this.beneath.keys()].filter(isLocal).sort()) yield { path, kind: 'directory' };
    const local = [...this.at].filter(([path]) => isLocal(path));
    for (const [path, interests] of local) {
      if (interests.some(({ reach }) => reach !== 'nothing')) yield { path, kind: 'directory' };
      // The directory above a mount point hears nothing of what is mounted there.
      if (host.mounts.at(path)) yield { path, kind: 'directory' };
      if (host.mounts.at(path) || interests.some(({ isExposed }) => isExposed)) yield { path, kind: 'file' };
    }
    for (const [tree] of local.filter(([, interests]) => interests.some(({ reach }) => reach === 'tree')))
      for (const path of subdirectoriesOf(tree)) yield { path, kind: 'directory' };
  }

  private add(interest: Interest, follows: boolean, routes: Routes): void {
    if (!interest.path.startsWith('/')) return;
    if (interest.resource !== undefined) this.resources.add(interest.resource);
    const { real, links } = routes.to(interest.path, follows);
    for (const path of links) this.index({ path, resource: interest.resource, reach: 'nothing' });
    this.index({ ...interest, path: real });
    const { mounts } = routes.host;
    if (!interest.isMount && mounts.mayHang(real)) this.remote.add(mounts.holding(real)?.target ?? real);
  }

  private index(interest: Interest): void {
    append(this.at, interest.path, interest);
    for (const directory of selfAndAncestors(interest.path).slice(1)) append(this.beneath, directory, interest);
  }
}

export interface Target {
  path: string;
  kind: EntryKind;
}

interface Route {
  real: string;
  /** The links on the way, any of which may come to lead elsewhere. */
  links: string[];
}

class Routes {
  private readonly directories = new Map<string, Route>();

  constructor(readonly host: Host) {}

  to(path: string, follows: boolean): Route {
    const above = getOrCompute(this.directories, parentOf(path), () => this.walk('/', parentOf(path), []));
    if (follows) return this.walk(above.real, nameOf(path), [...above.links]);
    return { real: childOf(above.real, nameOf(path)), links: above.links };
  }

  private walk(start: string, path: string, links: string[]): Route {
    const { host } = this;
    const linkAt = (each: string): Link | undefined => {
      if (host.mounts.mayHang(each) || host.cachedEntry(each)?.kind !== 'link') return undefined;
      links.push(each);
      return { target: host.files.linkTarget(each) };
    };
    return { real: unlessFailing(() => followLinks(start, path, { linkAt })) ?? childOf(start, path), links };
  }
}
