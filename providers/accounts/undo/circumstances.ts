import { type Account, leftAlone, type PlanContext, type UndoCircumstances } from '../../../src/sdk/index.ts';
import type { AccountRecord } from './record.ts';

export interface Undoing extends PlanContext {
  circumstances: UndoCircumstances;
}

export function wasCreated(kind: 'user' | 'group', name: string, { catalog, circumstances }: Undoing): boolean {
  const records = circumstances.records as AccountRecord[];
  const all = catalog.once(records, () => new Set(records.map((each) => `${each.did} ${each.name}`)));
  return all.has(`create ${kind} ${name}`);
}

/** The account that the run changed. Undefined if the run made it too, and it is gone again. */
export function changedAccount(name: string, undoing: Undoing): Account | undefined {
  const account = undoing.host.accounts.localUser(name);
  if (account || wasCreated('user', name, undoing)) return account;
  throw leftAlone(`the account ${name}`, 'it has been removed since');
}
