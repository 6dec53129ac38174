import { isMapping } from '../common/collections.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'schedules.json';
/** How long a record is kept: longer than the period of any schedule. */
const KEPT_MS = 62 * 86_400_000;

/** When each resource that has a schedule was last applied, by reference. */
export class ScheduleRecord {
  private times: Map<string, Date> | undefined;

  constructor(private readonly directory: StateDirectory) {}

  lastApplied(ref: string): Date | undefined {
    return this.load().get(ref);
  }

  record(applied: [ref: string, time: Date][]): void {
    if (applied.length === 0) return;
    const recent = [...this.load(), ...applied].filter(([, time]) => time.getTime() > Date.now() - KEPT_MS);
    this.directory.write(FILE, { applied: Object.fromEntries(recent) }, true);
  }

  /** Makes these due again. */
  forget(refs: ReadonlySet<string>): void {
    const others = [...this.load()].filter(([ref]) => !refs.has(ref));
    if (others.length < this.load().size) this.directory.write(FILE, { applied: Object.fromEntries(others) }, true);
  }

  private load(): Map<string, Date> {
    if (!this.times) {
      const stored = this.directory.read(FILE)?.applied;
      const entries = Object.entries(isMapping(stored) ? stored : {});
      const times = entries.map(([ref, time]) => [ref, new Date(String(time))] as const);
      // A time in the future comes from a wrong clock, and would hold the resource back until then.
      this.times = new Map(times.filter(([, time]) => time.getTime() <= Date.now()));
    }
    return this.times;
  }
}
