// The resources that fail along with a malformed key: those that would take sshd away from the keys that work today.

import {
  type Account,
  type Claim,
  isWithin,
  normalizePath,
  type ReadContext,
  type Resource,
  unique,
  unlessFailing,
  wildcardToRegExp,
} from '../../../../src/sdk/index.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import type { DeclaredUser } from '../../declared-users.ts';
import { accountNameOf, existingAccount, likelyKeyFiles } from '../declared/expected-account.ts';
import { declaredText, expectedConfig } from '../declared/expected-config.ts';
import { type DeclaredKey, declaredKeys } from '../declared/keys.ts';
import type { Params } from '../schema.ts';
import { type ConfigSource, parseSshdConfig } from '../sshd/config.ts';
import { daemonsOf } from '../sshd/daemons.ts';
import type { KeyFile } from '../sshd/key-file.ts';
import { locationsIn } from '../sshd/locations.ts';
import { effectiveSetting } from '../sshd/match.ts';
import { accountMatcher, configSource, sshdConfigs } from '../sshd/settings.ts';
import { pathsReadAt } from '../verdict/file.ts';
import { filesInUse } from '../verdict/index.ts';

const NAMES_KEY_FILES = /(\b|-o)(AuthorizedKeysFile|Include)\b/i;

interface Doom {
  other: Resource;
  message: string;
  hint?: string;
}

/** A resource that changes which key files the config names. Without `texts`, by file, the result cannot be told. */
interface ConfigChange {
  resource: Resource;
  texts?: [string, string][];
}

export function doomedByKey(resource: Resource<Params>, context: ReadContext): Doom[] {
  const { catalog } = context;
  const declared = declaredKeys(catalog).of(resource);
  const { present, fault, user } = declared;
  if (!present || resource.unsupported || resource.leftOut) return [];
  // A key is skipped if its account fails.
  const account = declaredAccount('User', accountNameOf(user, context), catalog);
  const cause = fault ? resource : account?.doomed && account;
  if (!cause) return [];
  const moves = accountsOf(declared, context).flatMap((each) =>
    (unlessFailing(() => movesOf(each, context)) ?? []).map((other) => ({
      other,
      message: `it may take away the key file that lets ${each.name} in, and ${cause.ref} fails`,
      hint: `correct ${cause.ref}`,
    })),
  );
  return fault ? [{ other: resource, message: fault }, ...moves] : moves;
}

/** The key's own account, and any whose file is its target. */
function accountsOf({ user, target }: DeclaredKey, context: ReadContext): Account[] {
  const readers =
    target === undefined
      ? []
      : context.host.accounts.localUsers().filter(({ name }) => likelyKeyFiles(name, context).includes(target));
  return readers.length > 0 ? readers : [unlessFailing(() => existingAccount(user, context)) ?? []].flat();
}

function movesOf(account: Account, context: ReadContext): Resource[] {
  const { catalog } = context;
  const inUse = filesInUse(account, context).filter(({ byId }) => byId.size > 0);
  if (inUse.length === 0) return [];
  const isAbove = (directory: string): boolean =>
    inUse.some(({ path, real }) => isWithin(path, directory) || isWithin(real, directory));
  const removals = catalog.paths.all.filter(({ absent, path }) => absent && isAbove(path));
  const user = declaredAccount<DeclaredUser & { managehome?: boolean }>('User', account.name, catalog);
  const home = normalizePath(account.home);
  const leavesHome =
    user?.params.home && !user.params.managehome && normalizePath(user.params.home) !== home && isAbove(home);
  const changes = catalog.once('changes to key paths', () =>
    expectedConfig(context).claims.flatMap((claim) => changeBy(claim, context) ?? []),
  );
  const staysInUse = unlessFailing(() => areReadAfter(changes, inUse, account, context));
  const writers = changes.filter(({ texts }) => !texts || !staysInUse);
  return unique([...[...removals, ...writers].map(({ resource }) => resource), ...(leavesHome ? [user] : [])]);
}

function changeBy(claim: Claim, context: ReadContext): ConfigChange | undefined {
  const { path, kind, resource, absent, setsContent, recursive, linkTo } = claim;
  const { files } = context.host;
  const textAt = (file: string): string | undefined => unlessFailing(() => files.readText(file));
  const text = declaredText(claim, context);
  if (kind === 'edits') {
    const isMade = text && textAt(path)?.split('\n').includes(text);
    const title = resource.type === 'Sshd_config' && !('key' in resource.params) ? resource.name : '';
    return !isMade && NAMES_KEY_FILES.test(`${title} ${JSON.stringify(resource.params)}`) ? { resource } : undefined;
  }
  if (linkTo !== undefined) return unlessFailing(() => files.linkTarget(path)) === linkTo ? undefined : { resource };
  const writes = !absent && (setsContent || (text !== undefined && textAt(path) === undefined));
  if (writes && text === undefined) return { resource };
  const purges = recursive && 'purge' in resource.params && resource.params.purge;
  const removed = sshdConfigs(context)
    .flatMap((config) => config.files.map((file) => files.locate(file)))
    .filter((file) => isWithin(file, path) && (absent || (purges && context.catalog.paths.at(file).length === 0)));
  const texts = (writes ? [path] : removed)
    .map((file): [string, string] => [file, (writes && text) || ''])
    .filter(([file, after]) => after !== textAt(file) && NAMES_KEY_FILES.test(`${textAt(file)} ${after}`));
  return texts.length > 0 ? { resource, texts } : undefined;
}

/** Whether sshd still reads these files once the changes whose result is known are made. */
function areReadAfter(changes: ConfigChange[], inUse: KeyFile[], account: Account, context: ReadContext): boolean {
  const written = new Map(changes.flatMap(({ texts = [] }) => texts));
  const { paths } = context.catalog;
  const now = configSource(context);
  const after: ConfigSource = {
    ...now,
    read: (file) => written.get(paths.resolve(file)) ?? now.read(file),
    glob(pattern) {
      const matcher = wildcardToRegExp(paths.resolve(pattern));
      return unique([...now.glob(pattern), ...[...written.keys()].filter((file) => matcher.test(file))]).sort();
    },
  };
  const read = daemonsOf(context, after.read)
    .map((daemon) =>
      effectiveSetting(parseSshdConfig(daemon, after), 'AuthorizedKeysFile', accountMatcher(account, context)),
    )
    .flatMap(({ usual, sometimes }) => [usual, ...sometimes])
    .flatMap((setting) => locationsIn(setting, account, false, context))
    .flatMap((location) => pathsReadAt(location, account, context.host));
  return inUse.every(({ path }) => read.includes(path));
}
