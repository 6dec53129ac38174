// An exported resource that the node may or may not collect is not applied, and no purge takes what it names.
import type { Mapping } from '../common/collections.ts';
import type { ValidationIssue } from '../sdk/capabilities.ts';
import type { PathClaim } from '../sdk/claims.ts';
import type { Provider, Resource } from '../sdk/contract.ts';
import { pathsNamedBy } from './named-paths.ts';

/** A skipped resource's claims say only that the paths are spoken for: no link, content or mount is to be expected there. */
function placeholderFor({ type, provider }: Resource, parameters: Mapping): Provider {
  const footprint = (resource: Resource): PathClaim[] =>
    (provider
      ? (provider.footprint?.(resource).filter((claim) => 'path' in claim) ?? [])
      : pathsNamedBy(resource, parameters)
    ).map(({ path, kind, recursive }) => ({
      path,
      kind: kind === 'edits' ? kind : 'owns',
      recursive,
    }));
  return { type, summary: '', parameters: {}, *plan() {}, naming: provider?.naming, purge: provider?.purge, footprint };
}

/** An export is written for other nodes, so its relationships and `issues` are no fault of this catalog. */
export function leaveOut(resource: Resource, parameters: Mapping, issues: ValidationIssue[]): Resource {
  return {
    ...resource,
    meta: {},
    provider: resource.container ? undefined : placeholderFor(resource, parameters),
    leftOut: 'it is exported, and the catalog does not say that this node collects it',
    unsupported: issues[0]?.message,
    unread: issues.flatMap(({ parameter }) => parameter ?? []),
  };
}
