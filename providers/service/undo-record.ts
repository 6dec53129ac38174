// What the journal keeps of a change to a service. It is part of the journal's format.
import type { Reversal } from '../../src/sdk/index.ts';
import type { Daemon } from './schema.ts';

export interface Job {
  did: 'start' | 'stop' | 'refresh';
  daemon: Daemon;
  /** These two tell a service that has gone since from one that never had them. */
  hadUnitFile: boolean;
  hadProgram: boolean;
}

export interface Masking {
  did: 'mask' | 'unmask';
  unit: string;
  isRuntime: boolean;
}

export interface Linking {
  did: 'enable' | 'disable';
  unit: string;
  wasEnabled: boolean;
  hadUnitFile: boolean;
  /** The links that systemctl may make or remove, each with the target that it had, or null if it was not there. */
  links: Record<string, string | null>;
}

export type ServiceRecord = Job | Masking | Linking;

export function serviceReversal(record: ServiceRecord, options: Omit<Reversal, 'type' | 'record'> = {}): Reversal {
  return { type: 'Service', record, ...options };
}
