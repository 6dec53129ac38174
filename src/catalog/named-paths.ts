import type { Mapping } from '../common/collections.ts';
import { normalizePath } from '../common/paths.ts';
import type { PathClaim } from '../sdk/claims.ts';
import type { Resource } from '../sdk/contract.ts';

/** By convention, these name the file that a module's type works on. Purges then spare it, and it is as secret as the resource. */
export function pathsNamedBy({ name }: Resource, { path, target }: Mapping): PathClaim[] {
  return [name, path, target].flatMap((each) =>
    typeof each === 'string' && each.startsWith('/') ? { path: normalizePath(each), kind: 'edits' } : [],
  );
}
