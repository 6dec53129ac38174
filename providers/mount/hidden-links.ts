// A mount that hides a link to its own mount point changes what its name means, so the next run would mount it again elsewhere.
import { Failure, isBeneath, type PlanContext, type Resource, type SyncPlan } from '../../src/sdk/index.ts';

const keyFor = (name: string): string => `mount point of ${name}`;
const hintFor = (name: string, path: string): string =>
  `write ${path} in place of ${name}, in the catalog and in fstab`;

/** Fails for as long as the mount of an earlier run hides the way to itself. `path` is where the name leads now. */
export function* requireNoHiddenLink(resource: Resource, path: string, context: PlanContext): SyncPlan {
  const { host, catalog } = context;
  const { name } = resource;
  const mounted = host.recall(keyFor(name));
  if (typeof mounted !== 'string') return;
  // The catalog has followed the hint, so this name now means a mount beneath that one.
  const isReused =
    isBeneath(path, mounted) &&
    catalog.paths
      .at(mounted)
      .some(({ kind, resource: other }) => kind === 'mounts' && other !== resource && context.willApply(other));
  if (mounted !== path && host.mounts.at(mounted) && !isReused)
    throw new Failure(hiddenLink(name, mounted), { hint: hintFor(name, mounted) });
  yield { unreported: [{ kind: 'remember', key: keyFor(name), value: undefined }] };
}

function hiddenLink(name: string, path: string): string {
  return `the mount on ${path} hides a link by which ${name} led there`;
}
