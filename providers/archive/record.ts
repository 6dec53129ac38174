// What is remembered of an archive between runs.
import { type Action, type Host, isMapping, type SyncPlan } from '../../src/sdk/index.ts';

interface ArchiveRecord {
  version: 1;
  /** Set while it is being put in place, so that a run that was cut short is not taken for a whole one. */
  isUnfinished?: boolean;
  seal?: string;
  /** The files and whole directories that it has brought, for purges to spare. */
  brought?: string[];
  /** Of the archive that was unpacked. */
  checksum?: string;
  /** Tells one unpack from the next. */
  id?: string;
}

export function recordOf(name: string, host: Host): ArchiveRecord {
  const record = host.recall(`archive ${name}`);
  return { ...(isMapping(record) && record.version === 1 && record), version: 1 };
}

/** An undo that gets through takes the record back too. So the two ids are equal only after one that has not. */
export function isHalfUndone(name: string, host: Host): boolean {
  const { id } = recordOf(name, host);
  return id !== undefined && host.recall(`undone archive ${name}`) === id;
}

export function* noteUndone(unpack: unknown): SyncPlan {
  if (isMapping(unpack))
    yield { unreported: [{ kind: 'remember', key: `undone archive ${unpack.name}`, value: unpack.id }] };
}

export function recording(name: string, change: Partial<ArchiveRecord>, host: Host): Action {
  return { kind: 'remember', key: `archive ${name}`, value: { ...recordOf(name, host), ...change } };
}
