// Most files have no ACL and no extended attributes to carry over. Learning that of many at once spares each a `cp`.
import { childOf, parentOf } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import { isRoot } from '../own-process.ts';
import { withoutAcl, withoutExtendedAttributes } from './attribute-probe.ts';
import { hasGnuCp } from './cp.ts';
import type { OpenEntry } from './extended-attributes.ts';
import type { EntryKind, OpenFile, Status } from './system-calls.ts';

/** So many files are left to `cp`, since asking takes as many processes as it does. */
const UNASKED = 2;
const FEWEST = 16;
/** With their directories, well within the usual limit on open files. */
const MOST = 400;
const GROWTH = 8;

/** What is needed of the `Disk`. */
interface Opener {
  labels: { isEnabled: boolean };
  mounts: { mayHang(path: string): boolean };
  entry(path: string): (Version & { kind: EntryKind }) | undefined;
  list(path: string): string[];
  open(path: string): OpenFile;
  openDirectory(path: string): OpenEntry;
}

interface Version {
  device: number;
  inode: number;
  changedAt: number;
}

const versionOf = ({ dev, ino, ctimeMs }: Status): Version => ({ device: dev, inode: ino, changedAt: ctimeMs });

function isSame(a: Version, b: Version): boolean {
  return a.device === b.device && a.inode === b.inode && a.changedAt === b.changedAt;
}

const ticksInSeconds = ({ changedAt }: Version): boolean => changedAt % 1000 === 0;

/** Whether a further change would move the file's ctime. Its clock ticks, on some filesystems in whole seconds. */
function hasSettled(version: Version, now: number): boolean {
  return now - version.changedAt > (ticksInSeconds(version) ? 2000 : 20);
}

export class PlainFiles {
  /** Gives the paths that the catalog declares, in its order. */
  declared: () => string[] = () => [];
  /** By path, the version that was found plain, or null for anything else that was looked at. */
  private readonly known = new Map<string, Version | null>();
  private declaredPaths: string[] | undefined;
  private listed: { directory: string; paths: string[] } | undefined;
  private asked = 0;
  private answeredSinceLook = 0;

  constructor(private readonly disk: Opener) {}

  /** Whether it is sure that neither the file nor its directory, from which a new file would inherit, has any. */
  has(path: string, entry: Version): boolean {
    // With SELinux every file has an attribute.
    if (!isRoot() || this.disk.labels.isEnabled || this.disk.mounts.mayHang(path)) return false;
    const known = this.known.get(path);
    if (known !== undefined) this.answeredSinceLook++;
    else if (++this.asked > UNASKED && hasGnuCp()) unlessFailing(() => this.lookFrom(path));
    const version = this.known.get(path);
    return !!version && isSame(version, entry);
  }

  /** Call after giving a file another name, which moves its ctime. */
  noteLink(path: string, before: Version, after: Status): void {
    const version = this.known.get(path);
    if (version && isSame(version, before)) this.known.set(path, versionOf(after));
  }

  /** Call after replacing a plain file with a new one that was given no attributes. */
  noteSuccessor(path: string, inode: number): void {
    const entry = unlessFailing(() => this.disk.entry(path));
    if (entry?.inode === inode && !ticksInSeconds(entry)) this.known.set(path, entry);
  }

  /** Call after a command that may have set an ACL: on a directory, or on a file before its ctime could move. */
  forget(): void {
    this.known.clear();
    this.asked = 0;
  }

  /** Looks at this file and those that are likely to follow: the more, the more the last look was of use. */
  private lookFrom(path: string): void {
    const { disk, known } = this;
    const count = Math.min(MOST, Math.max(FEWEST, this.answeredSinceLook * GROWTH));
    this.answeredSinceLook = 0;
    const now = Date.now();
    const directories = new Map<string, OpenEntry | undefined>();
    const files: (OpenEntry & { path: string; version: Version })[] = [];
    try {
      for (const each of this.following(path, count)) {
        known.set(each, null);
        // Merely to open a device can have an effect.
        const file = unlessFailing(() => (disk.entry(each)?.kind === 'file' ? disk.open(each) : undefined));
        if (!file) continue;
        files.push({ ...file, path: each, version: versionOf(file.stats) });
        const parent = parentOf(each);
        if (!directories.has(parent))
          directories.set(
            parent,
            unlessFailing(() => disk.openDirectory(parent)),
          );
      }
      const fds = files.map(({ fd }) => fd);
      const noAcl = new Set(withoutAcl([...fds, ...[...directories.values()].flatMap((each) => each?.fd ?? [])]));
      const noAttributes = new Set(withoutExtendedAttributes(fds));
      for (const { path: each, fd, version } of files) {
        const isPlain = noAttributes.has(fd) && noAcl.has(fd) && noAcl.has(directories.get(parentOf(each))?.fd ?? -1);
        if (isPlain && (each === path || hasSettled(version, now))) known.set(each, version);
      }
    } finally {
      for (const each of [...files, ...directories.values()]) each?.calls.close(each.fd);
    }
  }

  /** Those that have not been looked at, beginning with this one. An undo goes backwards, so the list wraps around. */
  private following(path: string, count: number): string[] {
    this.declaredPaths ??= this.declared();
    // A file that is not declared lies in a tree, which is gone through by name.
    const paths = this.declaredPaths.includes(path) ? this.declaredPaths : this.neighboursOf(path);
    const start = Math.max(paths.indexOf(path), 0);
    const next = new Set([path]);
    for (let step = 0; step < paths.length && next.size < count; step++) {
      const each = paths[(start + step) % paths.length];
      if (each !== undefined && !this.known.has(each) && !this.disk.mounts.mayHang(each)) next.add(each);
    }
    return [...next];
  }

  private neighboursOf(path: string): string[] {
    const directory = parentOf(path);
    if (this.listed?.directory !== directory)
      this.listed = { directory, paths: this.disk.list(directory).map((name) => childOf(directory, name)) };
    return this.listed.paths;
  }
}
