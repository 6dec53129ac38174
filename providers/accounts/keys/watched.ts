// What `agent watch` watches for keys: the files that hold them, and those that say which files these are.
import {
  type Account,
  type PurgeRule,
  type ReadContext,
  type Resource,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { targetOf } from './declared.ts';
import { expectedConfig } from './expected-config.ts';
import { recallTargets } from './history.ts';
import { type KeyLocation, locationOf, sshdLocations } from './locations.ts';
import { covers } from './purge.ts';
import { existingAccount } from './relations.ts';
import type { Params } from './schema.ts';

function decidingFiles(context: ReadContext): string[] {
  return ['/etc/passwd', '/etc/group', ...expectedConfig(context).includes];
}

/** A config that cannot be understood is for the plan to report. */
function keyFilesOf(account: Account, listed: string[], context: ReadContext): string[] {
  const locations: KeyLocation[] = [
    ...(unlessFailing(() => sshdLocations(account, context)) ?? []),
    ...listed.flatMap((pattern) => unlessFailing(() => locationOf(pattern, account, 'the catalog')) ?? []),
  ];
  return [...locations.map(({ path }) => path), ...recallTargets(account.name, context.host).keys()];
}

export function watchedForAccount(name: string, files: true | string[], context: ReadContext): string[] {
  const account = unlessFailing(() => existingAccount(name, context));
  return [...decidingFiles(context), ...(account ? keyFilesOf(account, files === true ? [] : files, context) : [])];
}

export function watchedForKey({ params }: Resource<Params>, context: ReadContext): string[] {
  const target = targetOf(params);
  return [...watchedForAccount(params.user ?? '', true, context), ...(target === undefined ? [] : [target])];
}

export function watchedForPurge(rule: PurgeRule, context: ReadContext): string[] {
  const accounts = context.host.accounts.localUsers().filter((each) => covers(rule, each, context));
  return [...decidingFiles(context), ...accounts.flatMap((account) => keyFilesOf(account, rule.locations, context))];
}
