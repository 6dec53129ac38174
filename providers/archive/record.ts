// What is remembered of an archive between runs.
import { type Action, type Host, isMapping } from '../../src/sdk/index.ts';

interface ArchiveRecord {
  version: 1;
  /** Set while it is being put in place, so that a run that was cut short is not taken for a whole one. */
  isUnfinished?: boolean;
  seal?: string;
  /** The files and whole directories that it has brought, for purges to spare. */
  brought?: string[];
}

export function recordOf(name: string, host: Host): ArchiveRecord {
  const record = host.recall(`archive ${name}`);
  return { ...(isMapping(record) && record.version === 1 && record), version: 1 };
}

export function recording(name: string, change: Partial<ArchiveRecord>, host: Host): Action {
  return { kind: 'remember', key: `archive ${name}`, value: { ...recordOf(name, host), ...change } };
}
