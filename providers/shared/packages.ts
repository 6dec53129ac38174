import type { Catalog, Relation } from '../../src/sdk/index.ts';

export function afterPackage(name: string, why: string, catalog: Catalog): Relation[] {
  const packages = catalog.all('Package').filter((each) => each.name === name);
  return packages.map((other) => ({ direction: 'after', other, why }));
}
