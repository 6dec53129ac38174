// For which accounts sshd's config names a file.
import {
  type Account,
  append,
  oncePerStamp,
  type ReadContext,
  unique,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import type { Criterion } from './config.ts';
import { type KeyLocation, locationsIn, sshdLocations } from './locations.ts';
import { effectiveSetting, isPattern } from './match.ts';
import { accountMatcher, sshdConfigs } from './settings.ts';
import { trustedPath } from './trusted-path.ts';

/** Stands for the accounts of a directory service that cannot list them. */
export const UNLISTED: Account = {
  name: '(directory accounts)',
  uid: 2 ** 31,
  gid: 2 ** 31,
  comment: '',
  home: '/(directory)',
  shell: '',
  local: false,
};

function wantedBy({ patterns }: Criterion): string[] {
  return patterns.split(',').filter((pattern) => !pattern.startsWith('!'));
}

/** The directory accounts that the Match blocks name, themselves or by a group that lists them. */
function namedInConfig(context: ReadContext): Account[] {
  const { accounts } = context.host;
  const criteria = sshdConfigs(context)
    .flatMap(({ settings }) => settings.get('AuthorizedKeysFile') ?? [])
    .flatMap(({ conditions = [] }) => conditions);
  const names = criteria.flatMap((criterion) => {
    const plain = wantedBy(criterion).filter((pattern) => !isPattern(pattern));
    if (criterion.name === 'user') return plain;
    return criterion.name === 'group' ? plain.flatMap((group) => accounts.group(group)?.members ?? []) : [];
  });
  return unique(names).flatMap((name) => (accounts.localUser(name) ? [] : (accounts.user(name) ?? [])));
}

/** An account that we know nothing of may match any wildcard, and be in any group of the directory's. */
function locationsOfUnlisted(context: ReadContext): KeyLocation[] {
  const otherwise = accountMatcher(UNLISTED, context);
  const holds = (criterion: Criterion): boolean | undefined => {
    const { name } = criterion;
    if (name !== 'user' && name !== 'group') return otherwise(criterion);
    const mayMatch = (pattern: string): boolean =>
      isPattern(pattern) || (name === 'group' && !context.host.accounts.localGroup(pattern));
    return wantedBy(criterion).some(mayMatch) ? undefined : false;
  };
  return sshdConfigs(context).flatMap((config) => {
    const { usual, sometimes } = effectiveSetting(config, 'AuthorizedKeysFile', holds);
    return [usual, ...sometimes].flatMap((setting) => locationsIn(setting, UNLISTED, false, context));
  });
}

function indexReaders(context: ReadContext): Map<string, Account[]> {
  const { accounts, files } = context.host;
  const others = accounts.canListUsers() ? accounts.directoryUsers() : [...namedInConfig(context), UNLISTED];
  const readers = new Map<string, Account[]>();
  for (const account of [...accounts.localUsers(), ...others]) {
    // sshd cannot make sense of that account's files either.
    const locations = unlessFailing(() =>
      account === UNLISTED ? locationsOfUnlisted(context) : sshdLocations(account, context),
    );
    for (const { path, glob, personal } of locations ?? []) {
      for (const match of glob && !personal ? [path, ...files.glob(glob)] : [path])
        append(readers, trustedPath(match, files), account);
    }
  }
  return readers;
}

/** The accounts that sshd is told to read one of these paths for, whether or not that lets anyone in. */
export function readersOf(paths: string[], context: ReadContext): Account[] {
  const { catalog, host } = context;
  const settings = sshdConfigs(context).map((config) => config.settings.get('AuthorizedKeysFile'));
  const state = `${host.accounts.generation()} ${JSON.stringify(settings)}`;
  const readers = oncePerStamp(catalog, 'key file readers', state, () => indexReaders(context));
  return unique(paths.flatMap((path) => readers.get(trustedPath(path, host.files)) ?? []));
}
