// The kernel tells of a new mount table through poll(2) alone, which Node does not offer. So it is read again and again.
import { readFileSync } from 'node:fs';
import { bytesToText } from '../../common/bytes.ts';
import { elapsed } from '../../common/clock.ts';
import { unique } from '../../common/collections.ts';
import { parseMountinfo } from '../mounts/mountinfo.ts';

const SHORTEST_PAUSE_MS = 250;
/** A long table is read less often, so that reading it stays cheap. */
const BYTES_A_MILLISECOND = 200;

export class MountChanges {
  private table = Buffer.alloc(0);
  private readAt = 0;

  /** When it is time to `poll`. */
  get dueAt(): number {
    return this.readAt + Math.max(SHORTEST_PAUSE_MS, this.table.length / BYTES_A_MILLISECOND);
  }

  /** The mount points at which something has changed since the last call. */
  poll(): string[] {
    const before = this.table;
    this.table = readFileSync('/proc/self/mountinfo');
    this.readAt = elapsed();
    if (before.length === 0 || before.equals(this.table)) return [];
    const [was, is] = [before, this.table].map((table) => new Set(bytesToText(table).split('\n')));
    const differing = [...(was ?? []), ...(is ?? [])].filter((line) => was?.has(line) !== is?.has(line));
    return unique(parseMountinfo(differing.join('\n')).map(({ target }) => target));
  }
}
