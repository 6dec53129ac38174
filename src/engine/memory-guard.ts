import { toFinish } from '../catalog/footprint.ts';
import { hasRoomFor, howToMakeRoom } from '../common/memory.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Results } from './results.ts';

const CHANGES_BETWEEN_LOOKS = 1000;

/** Each change takes memory, which no estimate beforehand can know of. This ends a run while it can still report. */
export class MemoryGuard {
  private lookedAt = 0;

  constructor(
    private readonly results: Results,
    private readonly reporter: Reporter,
  ) {}

  /** If so, it has reported that, and the run must end. */
  isRunningOut(): boolean {
    const { changes, noopChanges, total } = this.results.totals;
    if (changes + noopChanges < this.lookedAt + CHANGES_BETWEEN_LOOKS) return false;
    this.lookedAt = changes + noopChanges;
    if (hasRoomFor(toFinish(total))) return false;
    this.results.isCutShort = true;
    const message = `the run ends early, because memory is running out after ${this.lookedAt} changes`;
    this.reporter.problem({ severity: 'error', message, hint: howToMakeRoom() });
    return true;
  }
}
