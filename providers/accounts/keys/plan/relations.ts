// Order is settled before the run, when sshd's config may not be written yet. So every path that any
// version of the config names counts, whichever line will turn out to win.

import {
  afterEntry,
  afterParentOf,
  childOf,
  declaredFilesystems,
  groupBy,
  type ReadContext,
  type Relation,
  type Resource,
  unique,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import { afterAccount, declaredAccount } from '../../../shared/accounts/relations.ts';
import { groupsListing } from '../../declared-groups.ts';
import type { DeclaredUser } from '../../declared-users.ts';
import { isNarrowing } from '../../sshd_config/narrowing.ts';
import { accountNameOf, expectedOwner, likelyKeyFiles } from '../declared/expected-account.ts';
import { expectedConfig } from '../declared/expected-config.ts';
import { keyTargetOf } from '../declared/keys.ts';
import { parseAuthorizedKeys } from '../format/authorized-keys.ts';
import type { Params } from '../schema.ts';

/** The files in directories that the catalog purges, by the account that their own name or their directory's suggests. */
function purgedFilesByName({
  catalog,
  host: { files },
}: ReadContext): Map<string, { path: string; purge: Resource }[]> {
  return catalog.once('purged files by name', () => {
    const purges = catalog.paths.all.filter(
      ({ recursive, resource }) => recursive && 'purge' in resource.params && resource.params.purge,
    );
    const found = purges.flatMap(({ path: directory, resource: purge }) =>
      (unlessFailing(() => files.list(directory)) ?? []).map((name) => ({
        name,
        path: childOf(directory, name),
        purge,
      })),
    );
    return groupBy(found, ({ name }) => name.replace(/\.(pub|keys)$/, ''));
  });
}

/**
 * A config whose text is not known yet may name any file. So the key follows every mount, and goes ahead of a purge of
 * what looks like a key file of its account. The config is then written before that purge, which spares what it names.
 */
function aroundUnknownFiles(name: string, context: ReadContext): Relation[] {
  if (!expectedConfig(context).hasUnknownText) return [];
  const holdsKeys = (path: string): boolean =>
    parseAuthorizedKeys(unlessFailing(() => context.host.files.readText(path)) ?? '').some(({ key }) => key);
  const byName = purgedFilesByName(context);
  const purges = [name, String(expectedOwner(name, context).uid)]
    .flatMap((each) => byName.get(each) ?? [])
    .filter(({ path }) => [path, childOf(path, 'authorized_keys')].some(holdsKeys));
  const why = 'sshd may come to read keys there';
  return [
    ...declaredFilesystems(context.catalog).map(({ resource }) => inOrderAfter(resource, why)),
    ...purges.map(({ purge }): Relation => ({ ...inOrderAfter(purge, why), direction: 'before' })),
  ].map((relation) => ({ ...relation, strength: 'weak' }));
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

/** Orders a revocation before its account's removal, and after any other change to it, even one that fails. */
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
  const target = keyTargetOf(params);
  const revokes = ensure === 'absent';
  return catalog.once(`key relations ${revokes}:${user}:${target}`, () => {
    const name = accountNameOf(user, context);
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
      ...expectedConfig(context)
        .writers.filter((other) => revokes || !isNarrowing(other))
        .map((other) => inOrderAfter(other, "may change sshd's config")),
      ...afterMemberships(name, context),
      ...(target === undefined ? aroundUnknownFiles(name, context) : []),
      ...new Map(onDisk.map((relation) => [relation.other, { ...relation, orderOnly }])).values(),
    ];
  });
}
