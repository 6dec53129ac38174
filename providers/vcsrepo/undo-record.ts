// What is stored for `agent undo`. It is part of the journal's format, and holds no credentials.
import type { Reversal } from '../../src/sdk/index.ts';
import type { Position } from './repository.ts';
import type { Params } from './schema.ts';

export interface Ids {
  uid?: number;
  gid?: number;
}

export type VcsRecord = { path: string } & (
  | { did: 'clone'; made?: string }
  | { did: 'move'; params: Params; from: Position; to: string }
  | { did: 'remove'; params: Params; from: Position }
  | { did: 'own'; params: Params; spared: string[]; to: Ids }
);

export const reversal = (record: VcsRecord): Reversal => ({ type: 'Vcsrepo', record });
