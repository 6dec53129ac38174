import { parentOf, selfAndAncestors } from '../../common/paths.ts';
import { errorCode } from '../../common/problem.ts';
import { assumedIdentity, ENTER, type Identity, mayAccess, READ, withOwnIdentity } from '../accounts/identity.ts';
import { querySync } from '../commands/query.ts';
import type { Content, Disk, Entry } from '../files/disk.ts';
import { Files } from '../files/files.ts';
import type { MountTable } from '../mounts/table.ts';
import type { PredictedDisk } from './predicted-disk.ts';

/** To look at an entry needs only the way to it. To open it needs the right to read it too. */
type Access = 'look' | 'open';

/**
 * The kernel judges a user by today's owners and modes. Where it refuses what the predicted ones allow,
 * as in the home of a user who is to get a new uid, the agent reads in that user's place.
 */
export class PredictedFiles extends Files {
  constructor(
    disk: Disk,
    private readonly predicted: PredictedDisk,
    mounts: MountTable,
  ) {
    super(disk, predicted, mounts);
  }

  override entry(path: string): Entry | undefined {
    return this.withPredictedRights(path, 'look', () => super.entry(path));
  }

  override linkTarget(path: string): string {
    return this.withPredictedRights(path, 'look', () => super.linkTarget(path));
  }

  override list(path: string): string[] {
    return this.withPredictedRights(path, 'open', () => super.list(path));
  }

  override read(content: Content, limit?: number): Buffer {
    return this.opening(content, () => super.read(content, limit));
  }

  override digestOf(content: Content, algorithm: string): string {
    return this.opening(content, () => super.digestOf(content, algorithm));
  }

  private opening<T>(content: Content, read: () => T): T {
    return Buffer.isBuffer(content) ? read() : this.withPredictedRights(content.file, 'open', read);
  }

  private withPredictedRights<T>(path: string, access: Access, read: () => T): T {
    try {
      return read();
    } catch (error) {
      const user = assumedIdentity();
      if (!user || errorCode(error) !== 'EACCES') throw error;
      // Nothing opened with one side's rights may serve the other.
      this.disk.closeHandles();
      try {
        return withOwnIdentity(() => {
          if (!this.wouldAdmit(user, path, access)) throw error;
          return read();
        });
      } finally {
        this.disk.closeHandles();
      }
    }
  }

  private wouldAdmit(user: Identity, path: string, access: Access): boolean {
    const way = selfAndAncestors(parentOf(path)).reverse();
    return (
      way.every((directory) => this.wouldGrant(user, directory, ENTER)) &&
      (access === 'look' || this.wouldGrant(user, path, READ)) &&
      [...way, path].some((each) => this.predicted.isPredicted(each))
    );
  }

  /** The kernel decides, since it knows of ACLs, unless the prediction turns round what the mode says. */
  private wouldGrant(user: Identity, path: string, right: number): boolean {
    const entry = this.predicted.entry(path);
    if (!entry) return true;
    const byMode = mayAccess(user, entry, right);
    const real = this.predicted.behind(path);
    const today = real === undefined ? undefined : this.disk.entry(real);
    if (real === undefined || !today) return byMode;
    // An ACL outlasts a change of mode, and binds everyone but the owner.
    const modeDecides =
      mayAccess(user, today, right) !== byMode && (!byMode || entry.uid === user.uid || !hasAcl(real));
    return modeDecides ? byMode : this.disk.grants(user, real, right);
  }
}

/** Node has no call for it, so ls is asked, which shows an ACL as a plus after the mode. */
function hasAcl(path: string): boolean {
  return !/^.{10}[ .]/.test(querySync(['ls', '-ldn', '--', path]).stdout);
}
