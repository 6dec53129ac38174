// A key's account and its key files as the run is expected to leave them, for what is settled before the run.

import { type Account, isId, type ReadContext, unique, unlessFailing } from '../../../../src/sdk/index.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import type { DeclaredUser } from '../../declared-users.ts';
import { expectedHome } from '../../homes.ts';
import { declaredIds } from '../../ids.ts';
import { expandPattern, type Owner } from '../sshd/locations.ts';
import { sshdConfigs } from '../sshd/settings.ts';
import { expectedConfig } from './expected-config.ts';

/** The name of the account that a key's `user` will stand for. */
export function accountNameOf(user: string, { catalog, host }: ReadContext): string {
  if (!isId(user)) return user;
  return (
    (declaredIds('User', catalog).get(Number(user)) ?? unlessFailing(() => host.accounts.user(user)))?.name ?? user
  );
}

/** Asking NSS starts a program, which a declared user is not worth on a host that has no directory. */
export function existingAccount(name: string, { catalog, host: { accounts } }: ReadContext): Account | undefined {
  const isLocal = declaredAccount('User', name, catalog) && !accounts.hasDirectory('passwd');
  return isLocal ? accounts.localUser(name) : accounts.user(name);
}

/** The account as the run is expected to leave it. The uid is -1 if it is not known. */
export function expectedOwner(user: string, context: ReadContext): Owner {
  const name = accountNameOf(user, context);
  const { uid, home } = declaredAccount<DeclaredUser>('User', name, context.catalog)?.params ?? {};
  const existing = context.host.accounts.localUser(name) ?? unlessFailing(() => existingAccount(name, context));
  return { name, uid: uid ?? existing?.uid ?? -1, home: expectedHome(name, home ?? existing?.home, context.host) };
}

/** Every file that may come to hold this account's keys. */
export function likelyKeyFiles(
  user: string,
  context: ReadContext,
  only = (_pattern: string): boolean => true,
): string[] {
  const owner = expectedOwner(user, context);
  return expectedConfig(context)
    .patterns.filter(only)
    .flatMap((pattern) => expandPattern(pattern, owner) ?? []);
}

/** The same, with the files that the config names by now. A served one is known only once it is written. */
export function possibleKeyFiles(user: string, context: ReadContext): string[] {
  const owner = expectedOwner(user, context);
  const named = (unlessFailing(() => sshdConfigs(context)) ?? [])
    .flatMap(({ settings }) => settings.get('AuthorizedKeysFile') ?? [])
    .flatMap(({ words }) => words.flatMap((pattern) => expandPattern(pattern, owner) ?? []));
  return unique([...likelyKeyFiles(user, context), ...named]);
}
