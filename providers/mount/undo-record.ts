// What the journal keeps of a change to the kernel's table. It is part of the journal's format.
import type { Attributes, FstabEntry, Reversal } from '../../src/sdk/index.ts';

export interface Mounted {
  did: 'mount';
  path: string;
  /** How many mounts were stacked there before. */
  depth: number;
  entry: FstabEntry;
}

export interface Unmounted {
  did: 'unmount';
  path: string;
  depth: number;
  /** How it may be mounted again, the likeliest first. */
  ways: FstabEntry[];
  /** The mount point's flags. */
  options: string[];
  /** The mount point of each mount that it was hiding. Older journals lack this. */
  hid?: string[];
  /** These two are for a filesystem in memory, which ended with the unmount. */
  root?: Attributes;
  lostData: boolean;
}

export interface Remounted {
  did: 'remount';
  path: string;
  /** What was asked for. */
  entry: FstabEntry;
  /** What the kernel had before. */
  options: string[];
  superOptions: string[];
}

/** systemd's automount unit was stopped, or started again by an undo. */
export interface Trigger {
  did: 'stop trigger' | 'start trigger';
  path: string;
}

export type MountRecord = Mounted | Unmounted | Remounted | Trigger;

function caveatOf(record: MountRecord): string | undefined {
  if (record.did !== 'unmount') return undefined;
  if (record.ways.length === 0) return `nothing says how ${record.path} was mounted`;
  return record.lostData ? `what ${record.path} holds is only in memory, and would be lost` : undefined;
}

export function mountReversal(record: MountRecord): Reversal {
  return { type: 'Mount', record, caveat: caveatOf(record) };
}
