// A resource that needs an account which the same catalog removes fails on every host.
import { type Catalog, formatLocation, type ValidationIssue } from '../../../src/sdk/index.ts';
import { declaredAccount } from './relations.ts';

export function foreseeAbsent(
  type: 'User' | 'Group',
  names: string | string[] | undefined,
  parameter: string,
  catalog: Catalog,
): ValidationIssue[] {
  return [names ?? []].flat().flatMap((name) => {
    const account = declaredAccount<{ ensure?: string; forcelocal?: boolean }>(type, name, catalog);
    // With `forcelocal`, a directory service may go on supplying the name.
    if (account?.params.ensure !== 'absent' || account.params.forcelocal || account.meta.noop || account.leftOut)
      return [];
    const message = `it needs the ${type.toLowerCase()} ${name}, which is declared absent at ${formatLocation(account.place.locate())}`;
    return [{ message, parameter }];
  });
}
