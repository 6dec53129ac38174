import { join } from 'node:path';
import type { Problem } from '../common/problem.ts';
import { removeOwnFile, syncOwnDirectory } from '../host/files/own-files.ts';
import type { Unsynced } from '../host/files/unsynced.ts';
import { bootId } from './lock-holder.ts';
import type { StateDirectory } from './state.ts';

const NAME = 'unsynced.json';

/** Tells the run after a kill or a power cut on which filesystems new files were still waiting for their sync. */
export class UnsyncedRecord {
  private readonly stored = new Map<string, boolean>();
  private isStillOwed = false;

  constructor(
    private readonly directory: StateDirectory,
    private readonly unsynced: Unsynced,
    private readonly catalog: string,
  ) {}

  /** Call before the first plan, which takes a file that has the right content to be safe. */
  finishEarlier(report: (problem: Problem) => void): void {
    const { directory, unsynced } = this;
    const { points, boot, catalog } = directory.read(NAME) ?? {};
    if (!Array.isArray(points)) return;
    if (boot !== bootId()) {
      const message = `the host went down while ${catalog} was being applied; new files on ${points.join(', ')} may be incomplete until a whole run of it has compared them`;
      report({ severity: 'warning', message });
    } else if (!directory.readOnly) {
      // An unmount has synced the rest.
      const mounted = points.map(String).filter((point) => unsynced.canSyncWhole(point));
      for (const point of mounted.filter((each) => !unsynced.syncFilesystem(each))) {
        this.stored.set(point, true);
        this.isStillOwed = true;
        report({
          severity: 'error',
          message: `cannot sync ${point}, so the new files of a killed run of ${catalog} may not be on the disk yet`,
          hint: `the next run tries again; or run 'sync' yourself, and remove ${join(directory.path, NAME)}`,
        });
      }
    }
    this.remove();
  }

  /** Tells whether the mount point is on record. */
  note(point: string): boolean {
    const { stored, catalog } = this;
    if (!stored.has(point))
      stored.set(
        point,
        this.directory.write(NAME, { points: [...stored.keys(), point], boot: bootId(), catalog }, true),
      );
    return stored.get(point) === true;
  }

  /** Call once the files are synced. */
  close(): void {
    if (this.stored.size > 0) this.remove();
  }

  private remove(): void {
    if (this.isStillOwed) return;
    const { directory } = this;
    directory.attempt(() => {
      removeOwnFile(join(directory.path, NAME));
      syncOwnDirectory(directory.path);
    });
  }
}
