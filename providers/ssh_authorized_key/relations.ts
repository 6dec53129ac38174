// Order is settled before the run, when sshd's config may not be written yet. So every path that any
// version of the config names counts, whichever line will turn out to win.
import {
  type Account,
  afterEntry,
  afterParentOf,
  type Claim,
  isId,
  isWithin,
  parentOf,
  type ReadContext,
  type Relation,
  type Resource,
  unique,
  unlessFailing,
  wildcardToRegExp,
} from '../../src/sdk/index.ts';
import { groupsListing } from '../shared/accounts/declared-groups.ts';
import type { DeclaredUser } from '../shared/accounts/declared-users.ts';
import { expectedHome } from '../shared/accounts/homes.ts';
import { declaredIds } from '../shared/accounts/ids.ts';
import { afterAccount, declaredAccount } from '../shared/accounts/relations.ts';
import { candidatesFor } from '../shared/files/source-paths.ts';
import { targetOf } from './declared.ts';
import { DEFAULT_PATTERNS, expandPattern, type Owner } from './locations.ts';
import type { Params } from './schema.ts';
import { includePattern, splitDirective } from './sshd/config.ts';
import { possibleConfigs } from './sshd/settings.ts';

interface ExpectedConfig {
  /** The resources that may change the config. */
  writers: Resource[];
  patterns: string[];
  /** The config's own files, with wildcards. */
  includes: string[];
}

/** Errors are passed over: the plan will meet the same ones, and report them on its resource. */
export function expectedConfig(context: ReadContext): ExpectedConfig {
  const { catalog, host } = context;
  return catalog.once('sshd outlook', () => {
    const writers = new Set<Resource>();
    const patterns = new Set<string>();
    const includes = new Set(possibleConfigs(context));
    for (const include of includes) {
      const real = catalog.paths.resolve(include, true);
      const matcher = wildcardToRegExp(real);
      const fixed = real.replace(/[*?[].*/s, '');
      // A claim may be on the file, on a directory copied over it, or (for augeas) on a node inside it.
      const touches = ({ path, recursive }: Claim): boolean =>
        path === include ||
        (path.startsWith(fixed) && (matcher.test(path) || isWithin(path, real) || matcher.test(parentOf(path)))) ||
        (recursive === true && isWithin(real, path));
      const claims = catalog.paths.all.filter(touches);
      const copied = claims.flatMap(({ path, sources = [] }) =>
        sources
          .flatMap((source) => unlessFailing(() => candidatesFor(source, context)) ?? [])
          .map((source) => source + (isWithin(real, path) ? real.slice(path.length) : '')),
      );
      const files = [include, ...copied].flatMap((pattern) => unlessFailing(() => host.files.glob(pattern)) ?? []);
      const texts = [
        ...claims.map(({ text }) => text),
        ...files.map((file) => unlessFailing(() => host.files.readText(file))),
      ];
      for (const { resource } of claims) writers.add(resource);
      for (const line of texts.flatMap((text) => text?.match(/^[ \t]*(include|authorizedkeysfile)\b.*/gim) ?? [])) {
        const { keyword, words = [] } = unlessFailing(() => splitDirective(line, '')) ?? {};
        for (const word of words) if (keyword === 'include') includes.add(includePattern(word));
        for (const word of words) if (keyword === 'authorizedkeysfile') patterns.add(word);
      }
    }
    const packages = catalog.all('Package').filter(({ name }) => /^(openssh|ssh)(-server)?$/.test(name));
    return {
      writers: [...writers, ...packages],
      patterns: unique([...patterns, ...DEFAULT_PATTERNS]),
      includes: [...includes],
    };
  });
}

/** The name of the account that a key's `user` will stand for. */
function nameOf(user: string, { catalog, host }: ReadContext): string {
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
  const name = nameOf(user, context);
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

function inOrderAfter(other: Resource, why: string): Relation {
  return { direction: 'after', other, why, orderOnly: true };
}

/** The groups that the user may join or leave. */
function afterMemberships(name: string, { catalog, host }: ReadContext): Relation[] {
  const current = host.accounts
    .memberships(name)
    .flatMap((group) => declaredAccount('Group', group.name, catalog) ?? []);
  return unique([...groupsListing(name, catalog), ...current]).map((group) =>
    inOrderAfter(group, 'sshd may match on its members'),
  );
}

/** A revocation neither waits for its account to succeed nor outlasts it, whatever the catalog says of the two. */
function aroundAccount(name: string, { catalog }: ReadContext): Relation[] {
  const other = declaredAccount<DeclaredUser>('User', name, catalog);
  if (!other) return [];
  const relation = { ...inOrderAfter(other, `may move the files of ${name}`), replacesDeclared: true };
  return [
    other.params.ensure === 'absent'
      ? { ...relation, direction: 'before', why: 'its keys go first', strength: 'firm' }
      : relation,
  ];
}

export function keyRelations({ params }: Resource<Params>, context: ReadContext): Relation[] {
  const { catalog } = context;
  const { user = '', ensure } = params;
  const target = targetOf(params);
  const revokes = ensure === 'absent';
  return catalog.once(`key relations ${revokes}:${user}:${target}`, () => {
    const name = nameOf(user, context);
    const files = [
      ...(target === undefined ? [] : [target]),
      ...(target === undefined || revokes ? likelyKeyFiles(name, context) : []),
    ];
    // The file itself is not looked at: it may be a link of the user's, and its directory mostly says it all.
    const onDisk = files.flatMap((path) => afterParentOf(path, catalog).concat(afterEntry(path, catalog)));
    // Which of the likely files is read is not known yet, so only a target's needs can make a key be skipped.
    const orderOnly = target === undefined || revokes;
    return [
      ...(revokes ? aroundAccount(name, context) : afterAccount('User', name, catalog)),
      ...expectedConfig(context).writers.map((other) => inOrderAfter(other, "may change sshd's config")),
      ...afterMemberships(name, context),
      ...new Map(onDisk.map((relation) => [relation.other, { ...relation, orderOnly }])).values(),
    ];
  });
}
