// Who else would lose a way in if a key left a file.
import {
  type Account,
  isBeneath,
  normalizePath,
  type PlanContext,
  type ReadContext,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import type { DeclaredUser } from '../../declared-users.ts';
import { firstOrdinaryUid } from '../../ids.ts';
import type { KeyFile } from '../sshd/key-file.ts';
import { readersOf, UNLISTED } from '../sshd/readers.ts';
import { hasClosingShell } from './account.ts';
import { opensAccount } from './index.ts';

/**
 * sshd admits an account whose shell is nologin, and people use that for tunnels and SFTP. A system account
 * has such a shell so that nobody logs in to it, unless the config gives it a command to run instead.
 */
function isServiceAccount(account: Account, context: ReadContext): boolean {
  return (
    (account.uid < firstOrdinaryUid(context.host) || account.name === 'nobody') && hasClosingShell(account, context)
  );
}

/** Whether another account owns the file in its own home. It keeps its keys there even while sshd shuts it out. */
function isOwnFileOf({ uid, home }: Account, { entry, path, account }: KeyFile): boolean {
  return uid === entry?.uid && uid !== account.uid && isBeneath(path, normalizePath(home)) && home !== '/';
}

/** The other accounts that can log in through this file, or own it. Where that cannot be told, they are taken to. */
export function sharersOf(file: KeyFile, context: ReadContext): Account[] {
  const canLogIn = (reader: Account): boolean =>
    reader === UNLISTED ||
    context.host.cached(
      `${reader.name} logs in through ${file.path}`,
      () => unlessFailing(() => !isServiceAccount(reader, context) && opensAccount(file, reader, context)) ?? true,
    );
  return readersOf([file.path, file.real], context).filter(
    (other) => other.name !== file.account.name && (isOwnFileOf(other, file) || canLogIn(other)),
  );
}

/** Whether this run is to remove the account, which then has no claim on any key. */
export function isLeaving({ name, local }: Account, context: PlanContext): boolean {
  const user = declaredAccount<DeclaredUser>('User', name, context.catalog);
  return local && user?.params.ensure === 'absent' && (context.willApply(user) || context.outcomeOf(user) === 'failed');
}

/** A declared user that does not exist yet, and is to have this file in its home. */
export function futureOwnerOf({ path }: KeyFile, { catalog, host }: ReadContext): string | undefined {
  const awaited = host.cached('awaited users', () =>
    catalog
      .all<DeclaredUser>('User')
      .filter(({ name, params }) => params.ensure !== 'absent' && params.home && !host.accounts.localUser(name)),
  );
  return awaited.find(({ params: { home } }) => path.startsWith(`${normalizePath(home ?? '')}/.ssh/`))?.name;
}

export function briefNames(accounts: Account[]): string {
  const names = accounts.map(({ name }) => name);
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}
