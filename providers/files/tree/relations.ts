import { posix } from 'node:path';
import { afterEntry, afterSource, type Catalog, parentOf, type Relation } from '../../../src/sdk/index.ts';
import { afterAccount } from '../../shared/accounts/relations.ts';
import { localSources } from '../../shared/source-paths.ts';
import { linkTargetOf, type Params, recurses } from './schema.ts';

/** What a file's owner, group, sources and link target need. */
export function afterInputs(name: string, params: Params, catalog: Catalog): readonly Relation[] {
  const { owner, group, source } = params;
  // Equal values share one list, so each is looked up once.
  const users = owner ? catalog.once(owner, () => owner.flatMap((each) => afterAccount('User', each, catalog))) : [];
  const groups = group ? catalog.once(group, () => group.flatMap((each) => afterAccount('Group', each, catalog))) : [];
  const accounts = groups.length > 0 ? users.concat(groups) : users;
  const target = linkTargetOf(params);
  if (source) {
    // With `replace: false` the point of a copy may be to save the original.
    const copy = { edits: params.replace !== false, isTree: recurses(params), purges: params.purge === true };
    return accounts.concat(localSources(source).flatMap((path) => afterSource(path, copy, catalog)));
  }
  if (target === undefined) return accounts;
  const pointedAt = afterEntry(posix.resolve(parentOf(name), target), catalog);
  return accounts.concat(pointedAt.map((relation) => ({ ...relation, strength: 'weak' })));
}
