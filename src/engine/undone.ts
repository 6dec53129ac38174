// What an undo means for the records that runs keep of their resources.
import type { Resource } from '../sdk/contract.ts';
import type { BackupLimits } from '../store/backups.ts';
import type { Drift } from '../store/drift.ts';
import type { ScheduleRecord } from '../store/schedules.ts';
import type { Refreshes } from './refreshes.ts';
import type { Results } from './results.ts';

/** The run that an undo takes back. */
export interface Undone {
  run: number;
  startedAt: string;
  /** Those that its backups were kept under. */
  backupLimits: BackupLimits;
  isRollback?: boolean;
  /** Whether the undo sets out to take back all of it. */
  isWhole: boolean;
  /** The undo's resources that repeat a refresh. */
  refreshing: readonly Resource[];
}

interface Records {
  refreshes: Refreshes;
  schedules: ScheduleRecord;
  drift: Drift;
}

export function forgetUndone(undone: Undone, resources: readonly Resource[], results: Results, records: Records): void {
  const refsOf = (some: readonly Resource[]): Set<string> =>
    new Set(
      some.flatMap((each) => (results.hasMark(each, 'changed') && !results.hasMark(each, 'failed') ? each.ref : [])),
    );
  const [takenBack, refreshed] = [refsOf(resources), refsOf(undone.refreshing)];
  const isGone = undone.isWhole && results.totals.failed === 0;
  records.refreshes.forget(
    ({ resource, cause, since }) =>
      refreshed.has(resource) || (isGone && takenBack.has(cause) && since >= undone.startedAt),
  );
  records.schedules.forget(takenBack);
  if (undone.isRollback) records.drift.forget(takenBack);
}
