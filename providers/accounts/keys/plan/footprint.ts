// The footprint of keys and their purges: the key files, and the files that decide which those are.

import {
  type Account,
  type Footprint,
  type HostClaim,
  type PurgeRule,
  type ReadContext,
  type Resource,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { existingAccount, possibleKeyFiles } from '../declared/expected-account.ts';
import { expectedConfig } from '../declared/expected-config.ts';
import { recallTargets } from '../declared/history.ts';
import { keyTargetOf } from '../declared/keys.ts';
import type { Params } from '../schema.ts';
import { type KeyLocation, locationOf, sshdLocations } from '../sshd/locations.ts';
import { covers } from './purge.ts';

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

export function keyFootprintOfAccount(name: string, files: true | string[], context: ReadContext): string[] {
  const account = unlessFailing(() => existingAccount(name, context));
  return [...decidingFiles(context), ...(account ? keyFilesOf(account, files === true ? [] : files, context) : [])];
}

export function keyFootprint({ params }: Resource<Params>): Footprint {
  const { user = '', ensure } = params;
  const target = keyTargetOf(params);
  const targets = target === undefined ? undefined : [target];
  const reads: HostClaim = {
    kind: 'reads',
    find: (context) => [...keyFootprintOfAccount(user, true, context), ...(targets ?? [])],
  };
  // A directory's purge spares what a key edits, so a revocation claims no edit.
  if (ensure === 'absent') return [reads];
  const edited = (context: ReadContext): string[] =>
    (targets ?? possibleKeyFiles(user, context)).map((path) => context.catalog.paths.resolve(path));
  return [{ kind: 'edits', find: edited }, reads];
}

export function keyFootprintOfPurge(rule: PurgeRule, context: ReadContext): string[] {
  const accounts = context.host.accounts.localUsers().filter((each) => covers(rule, each, context));
  return [...decidingFiles(context), ...accounts.flatMap((account) => keyFilesOf(account, rule.locations, context))];
}
