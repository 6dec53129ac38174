import type { Catalog, Relation, Resource } from '../../../src/sdk/index.ts';

/** The resource that declares a user or group of this name. */
export function declaredAccount<Params = object>(
  type: 'User' | 'Group',
  name: string,
  catalog: Catalog,
): Resource<Params> | undefined {
  return catalog.once(type, () => new Map(catalog.all<Params>(type).map((each) => [each.name, each]))).get(name);
}

export function afterAccount(type: 'User' | 'Group', name: string | undefined, catalog: Catalog): Relation[] {
  const other = name === undefined ? undefined : declaredAccount(type, name, catalog);
  return other ? [{ direction: 'after', other, why: `needs the ${type.toLowerCase()} ${name}` }] : [];
}
