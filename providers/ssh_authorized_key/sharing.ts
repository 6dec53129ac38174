// Who else would lose a way in if a key left a file.
import { isBeneath, tidyPath } from '../../src/common/paths.ts';
import { unlessFailing } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { PlanContext, Survey } from '../../src/provider/contract.ts';
import { firstOrdinaryUid } from '../shared/ids.ts';
import { declaredAccount } from '../shared/order.ts';
import type { Params as UserParams } from '../user/schema.ts';
import type { KeyFile } from './key-file.ts';
import { readersOf, UNLISTED } from './readers.ts';
import { choiceOf, variantsOf } from './sshd/settings.ts';
import { opensAccount } from './verdict/index.ts';

/**
 * sshd admits an account whose shell is nologin, and people use that for tunnels and SFTP. A system account
 * has such a shell so that nobody logs in to it, unless the config gives it a command to run instead.
 */
function isServiceAccount(account: Account, survey: Survey): boolean {
  return (
    (account.uid < firstOrdinaryUid(survey.host) || account.name === 'nobody') &&
    /\/(nologin|false)$/.test(account.shell) &&
    variantsOf(account, 'ForceCommand', survey).every((setting) => (choiceOf(setting) ?? 'none') === 'none')
  );
}

/** An account's own keys stay its own while it is closed, whoever else has that directory as a home. */
function isOwnFileOf({ uid, home }: Account, { entry, path, account }: KeyFile): boolean {
  return uid === entry?.uid && uid !== account.uid && isBeneath(path, tidyPath(home)) && home !== '/';
}

/** The other accounts that can log in through this file, or own it. Where that cannot be told, they are taken to. */
export function sharersOf(file: KeyFile, survey: Survey): Account[] {
  const canLogIn = (reader: Account): boolean =>
    reader === UNLISTED ||
    survey.host.cached(
      `${reader.name} logs in through ${file.path}`,
      () => unlessFailing(() => !isServiceAccount(reader, survey) && opensAccount(file, reader, survey)) ?? true,
    );
  return readersOf([file.path, file.real], survey).filter(
    (other) => other.name !== file.account.name && (isOwnFileOf(other, file) || canLogIn(other)),
  );
}

/** Whether this run is to remove the account, which then has no claim on any key. */
export function isLeaving({ name, local }: Account, context: PlanContext): boolean {
  const user = declaredAccount<UserParams>('User', name, context.catalog);
  return local && user?.params.ensure === 'absent' && (context.willApply(user) || context.outcomeOf(user) === 'failed');
}

/** A declared user that does not exist yet, and is to have this file in its home. */
export function heirOf({ path }: KeyFile, { catalog, host }: Survey): string | undefined {
  const awaited = host.cached('awaited users', () =>
    catalog
      .all<UserParams>('User')
      .filter(({ name, params }) => params.ensure !== 'absent' && params.home && !host.accounts.localUser(name)),
  );
  return awaited.find(({ params: { home } }) => path.startsWith(`${tidyPath(home ?? '')}/.ssh/`))?.name;
}

export function namesOf(accounts: Account[]): string {
  const names = accounts.map(({ name }) => name);
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}
