import type { Catalog, Relation, Resource } from '../../../src/sdk/index.ts';

/** The resource that declares a user or group of this name. */
export function declaredAccount<Params = object>(
  type: 'User' | 'Group',
  name: string,
  catalog: Catalog,
): Resource<Params> | undefined {
  return catalog.once(type, () => new Map(catalog.all<Params>(type).map((each) => [each.name, each]))).get(name);
}

/** useradd makes a group of the user's name, unless it is given another. */
function afterOwnGroup(name: string, catalog: Catalog): Relation[] {
  const other = declaredAccount<{ ensure?: string; gid?: string }>('User', name, catalog);
  if (!other || other.params.ensure === 'absent' || other.params.gid !== undefined) return [];
  // The group may be there already, whatever becomes of the user.
  return [{ direction: 'after', other, why: `needs the group of the user ${name}`, orderOnly: true }];
}

export function afterAccount(type: 'User' | 'Group', name: string | undefined, catalog: Catalog): Relation[] {
  if (name === undefined) return [];
  const other = declaredAccount(type, name, catalog);
  if (other) return [{ direction: 'after', other, why: `needs the ${type.toLowerCase()} ${name}` }];
  return type === 'Group' ? afterOwnGroup(name, catalog) : [];
}
