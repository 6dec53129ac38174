import type { Catalog, Relation } from '../../src/sdk/index.ts';

/** `names` are what the distributions call it. */
export function afterPackage(names: string[], why: string, catalog: Catalog): Relation[] {
  const packages = catalog.all('Package').filter((each) => names.includes(each.name));
  return packages.map((other) => ({ direction: 'after', other, why }));
}
