import { parentOf, selfAndAncestors } from '../../common/paths.ts';
import { errorCode } from '../../common/problem.ts';
import { assumedIdentity, type Identity, mayAccess, READ, withOwnIdentity } from '../accounts/identity.ts';
import type { Content, Entry } from '../files/disk.ts';
import { Files } from '../files/files.ts';

/** To look at an entry needs only the way to it. To open it needs the right to read it too. */
type Access = 'look' | 'open';

/**
 * The kernel judges a user by today's owners and modes. Where it refuses what the predicted ones allow,
 * as in the home of a user who is to get a new uid, the agent reads in that user's place.
 */
export class PredictedFiles extends Files {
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
    const steps: { path: string; entry: Entry }[] = [];
    for (const each of selfAndAncestors(access === 'open' ? path : parentOf(path)).reverse()) {
      const entry = this.view.entry(each);
      if (!entry) break;
      if (each === path && !mayAccess(user, entry, READ)) return false;
      steps.push({ path: each, entry });
    }
    return steps.some((step) => this.view.isPredicted(step.path)) && this.firstClosedTo(user, steps) === undefined;
  }
}
