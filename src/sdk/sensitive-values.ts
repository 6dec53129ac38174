import { isWithin } from '../common/paths.ts';
import type { Catalog, Resource } from './contract.ts';

/** Its own, or one of a resource that it is built from. */
export function hasSensitiveValue(resource: Resource, catalog: Catalog): boolean {
  if (resource.sensitive.length > 0) return true;
  const parts = resource.provider?.builtFrom?.(resource, catalog);
  return parts?.some(({ sensitive }) => sensitive.length > 0) ?? false;
}

/** The resource that creates a file need not be the one that puts the secret in. An edit's claim may lead on into its file. */
export function getsSensitiveValue(file: string, catalog: Catalog): boolean {
  const claims = catalog.once('claims with sensitive values', () =>
    catalog.paths.all.filter(
      ({ kind, absent, resource }) =>
        (kind === 'owns' || kind === 'edits') && !absent && hasSensitiveValue(resource, catalog),
    ),
  );
  return claims.some(({ path }) => isWithin(path, file));
}
