import { isWithin } from '../common/paths.ts';
import type { Catalog, Resource } from './contract.ts';

/** Its own, or one of a resource that it is built from. */
export function hasSensitiveValue(resource: Resource, catalog: Catalog): boolean {
  if (resource.sensitive.length > 0) return true;
  const parts = resource.provider?.builtFrom?.(resource, catalog);
  return parts?.some(({ sensitive }) => sensitive.length > 0) ?? false;
}

/** Whether a function has still to give a value, which may be a secret, to it or to a resource that it is built from. */
export function awaitsValue(resource: Resource, catalog: Catalog): boolean {
  return [resource, ...(resource.provider?.builtFrom?.(resource, catalog) ?? [])].some(({ isAwaiting }) => isAwaiting);
}

/** Whether a command of its turn may. In a batch, that command serves others of its type too. */
export function mayUseSecret(resource: Resource, catalog: Catalog): boolean {
  const served = resource.provider?.batching ? catalog.all(resource.type) : [resource];
  return served.some((each) => hasSensitiveValue(each, catalog) || awaitsValue(each, catalog));
}

/** The resource that creates a file need not be the one that puts the secret in. An edit's claim may lead on into its file. */
export function getsSensitiveValue(file: string, catalog: Catalog): boolean {
  const maySupply = (resource: Resource): boolean =>
    hasSensitiveValue(resource, catalog) || awaitsValue(resource, catalog);
  const claims = catalog.once('claims with sensitive values', () =>
    catalog.paths.all.filter(
      ({ kind, absent, resource }) => (kind === 'owns' || kind === 'edits') && !absent && maySupply(resource),
    ),
  );
  return claims.some(({ path, resource }) => isWithin(path, file) && maySupply(resource));
}
