import { createHash } from 'node:crypto';
import { bytesToText, MIB } from '../../common/bytes.ts';
import { hasMoreLinesThan } from '../../common/lines.ts';
import { followLinks, type Link, type LinkRules } from '../../common/links.ts';
import { childOf, componentsOf, nameOf, parentOf, selfAndAncestors } from '../../common/paths.ts';
import { Failure } from '../../common/problem.ts';
import { hasWildcard, wildcardToRegExp } from '../../common/wildcard.ts';
import { ENTER, type Identity, mayAccess, READ, withIdentity } from '../accounts/identity.ts';
import type { MountTable } from '../mounts/table.ts';
import { isRoot } from '../own-process.ts';
import { holdsText, readContent, sameContent, withReader } from './content.ts';
import type { Content, Disk, DiskView, Entry } from './disk.ts';

const ENDS_IN_DOTS = /\/\.{0,2}$/;
const TEXT_LIMIT = 64 * MIB;
/** Parsed lines take many times the memory of their text. */
const MOST_LINES = 2_000_000;

/**
 * Read access for plans. `locate` and `resolve` turn a path from a catalog into a real one;
 * every other method, and every action, takes real paths.
 */
export class Files {
  private directories = new Map<string, string>();
  private hasMetLink = false;
  private readonly bases = new Map<string, Entry | null>();
  private readonly linkRules: LinkRules = {
    linkAt: (path) => this.linkAt(path),
    tooMany(path) {
      throw new Failure(`too many levels of symbolic links at ${path}`);
    },
  };

  constructor(
    private readonly disk: Disk,
    private readonly view: DiskView,
    private readonly mounts: MountTable,
  ) {}

  /** The real path of the entry itself, be it a link or not. What does not exist is kept as written. */
  locate(path: string): string {
    const parent = parentOf(path);
    if (ENDS_IN_DOTS.test(path)) return this.walk('/', path);
    let directory = this.directories.get(parent);
    if (directory === undefined) {
      const above = this.directories.get(parentOf(parent));
      directory = above === undefined ? this.walk('/', parent) : this.walk(above, nameOf(parent));
      this.directories.set(parent, directory);
    }
    return directory === parent ? path : childOf(directory, nameOf(path));
  }

  /** Like `locate`, but a link in the last place is followed too. */
  resolve(path: string): string {
    const located = this.locate(path);
    return this.walk(parentOf(located), nameOf(located));
  }

  /** The real paths of the links that `resolve` follows. */
  linksOnTheWayTo(path: string): string[] {
    const links: string[] = [];
    const linkAt = (each: string): Link | undefined => {
      const link = this.linkAt(each);
      if (link) links.push(each);
      return link;
    };
    followLinks('/', path, { ...this.linkRules, linkAt });
    return links;
  }

  entry(path: string): Entry | undefined {
    return this.view.entry(path);
  }

  linkTarget(path: string): string {
    return this.view.linkTarget(path);
  }

  /** Sorted names. */
  list(path: string): string[] {
    return this.view.list(path);
  }

  read(content: Content, limit: number = TEXT_LIMIT): Buffer {
    return readContent(this.disk, this.current(content), limit);
  }

  /** Throws unless the content can be read to its end. */
  requireReadable(content: Content): void {
    withReader(this.disk, this.current(content), (reader) => {
      while (reader.next().length > 0);
    });
  }

  /** The digest of a file's content, in hexadecimal. */
  digest(path: string, algorithm: string): string {
    return this.digestOf({ file: path }, algorithm);
  }

  digestOf(content: Content, algorithm: string): string {
    const hash = createHash(algorithm);
    withReader(this.disk, this.current(content), (reader) => {
      for (let chunk = reader.next(); chunk.length > 0; chunk = reader.next()) hash.update(chunk);
    });
    return hash.digest('hex');
  }

  /** Whether the regular file at `path` has this content. */
  holds(path: string, { size }: Entry, content: Content | string): boolean {
    const actual = this.view.content(path);
    if (typeof content !== 'string') return sameContent(this.disk, actual, this.current(content));
    return 'file' in actual ? holdsText(this.disk, actual.file, size, content) : actual.equals(Buffer.from(content));
  }

  /** Whether the agent may write to an entry. Ask only about what is on the real disk. */
  isWritable(path: string): boolean {
    return this.view.isPredicted(path) || this.disk.isWritable(path);
  }

  /** The text at any path, links followed. Only "no such file" gives undefined; other errors throw. */
  readText(path: string): string | undefined {
    const file = this.resolve(path);
    const entry = this.entry(file);
    if (!this.bases.has(file)) this.bases.set(file, entry ?? null);
    if (entry && entry.kind !== 'file') throw new Failure(`${path} is not a regular file`);
    const bytes = entry && this.read({ file });
    if (bytes && hasMoreLinesThan(MOST_LINES, bytes)) throw new Failure(`${path} has more than ${MOST_LINES} lines`);
    return bytes && bytesToText(bytes);
  }

  /** The `basis` for an edit: the file at the earliest `readText` whose result a plan or a cache may still hold. */
  basisOf(path: string): Entry | null | undefined {
    return this.bases.get(path);
  }

  /** Forgets the basis of one real path or, after a command, of all paths. */
  forgetBasis(path?: string): void {
    if (path === undefined) this.bases.clear();
    else this.bases.delete(path);
  }

  /** The existing paths that match an absolute pattern, sorted as glob(3) does in the C locale. */
  glob(pattern: string): string[] {
    let matches = ['/'];
    for (const part of componentsOf(pattern)) {
      const matcher = hasWildcard(part) ? wildcardToRegExp(part) : undefined;
      const accepts = (name: string): boolean => (name[0] !== '.' || part[0] === '.') && !!matcher?.test(name);
      matches = matches.flatMap((directory) => {
        const real = this.resolve(directory);
        if (this.entry(real)?.kind !== 'directory') return [];
        const names = matcher ? this.list(real).filter(accepts) : [part.replace(/\\(.)/g, '$1')];
        return names.map((name) => childOf(directory, name));
      });
    }
    const exists = (path: string): boolean =>
      pattern.endsWith('/') ? this.entry(this.resolve(path))?.kind === 'directory' : !!this.entry(this.locate(path));
    return matches.filter(exists).sort();
  }

  /**
   * The first step of a path, given from the top down, that is closed to a user. The kernel is asked, since it
   * knows of ACLs. Where it cannot be, as in a dry run, the modes decide.
   */
  firstClosedTo(identity: Identity, steps: { path: string; entry: Entry }[]): string | undefined {
    let canAsk = isRoot();
    return this.as(identity, () =>
      steps.find(({ path, entry }) => {
        canAsk &&= !this.view.isPredicted(path);
        return !(canAsk
          ? this.disk.admits(path, entry.kind)
          : mayAccess(identity, entry, entry.kind === 'directory' ? ENTER : READ));
      }),
    )?.path;
  }

  /** Runs synchronous `work` with a user's rights, or with ours if there is no user. */
  as<T>(identity: Identity | undefined, work: () => T): T {
    if (!identity) return work();
    // Nothing opened or resolved with one side's rights may serve the other.
    const own = this.directories;
    this.directories = new Map();
    this.disk.closeHandles();
    try {
      return withIdentity(identity, work);
    } finally {
      this.disk.closeHandles();
      this.directories = own;
    }
  }

  forget(): void {
    this.directories.clear();
    this.hasMetLink = false;
  }

  /** Call after an entry was written or removed, since it may have been a link. */
  forgetLinks(): void {
    if (this.hasMetLink) this.forget();
  }

  private current(content: Content): Content {
    if (Buffer.isBuffer(content)) return content;
    const shown = this.view.content(content.file);
    return Buffer.isBuffer(shown) || shown.file !== content.file ? shown : content;
  }

  private walk(start: string, path: string): string {
    return followLinks(start, path, this.linkRules);
  }

  private linkAt(path: string): Link | undefined {
    // A mount point is no link, and not asking spares a dead server the question.
    const entry = this.mounts.at(path) ? undefined : this.entry(path);
    if (entry?.kind !== 'link') return undefined;
    this.hasMetLink = true;
    const arrived = (destination: string): void => this.requireOwnDestination(path, entry.uid, destination);
    return { target: this.linkTarget(path), arrived };
  }

  private requireOwnDestination(link: string, owner: number, destination: string): void {
    if (owner === 0 || !isRoot()) return;
    const existing = selfAndAncestors(destination).find((path) => this.entry(path)) ?? '/';
    if (this.entry(existing)?.uid === owner) return;
    throw new Failure(`will not follow the link ${link}: uid ${owner} owns it, but not ${existing}, where it leads`, {
      hint: 'name the real path in the catalog, or give the link to root with chown -h',
    });
  }
}
