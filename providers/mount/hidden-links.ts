// A mount that hides a link to its own mount point changes what its name means, so the next run would mount it again elsewhere.
import { Failure, isBeneath, Missing, type PlanContext, type Resource, type SyncPlan } from '../../src/sdk/index.ts';
import { goesAway, type Params } from './schema.ts';

const keyFor = (name: string): string => `mount point of ${name}`;
const hintFor = (path: string): string => `name the mount point ${path} in the catalog and in fstab`;

/**
 * For a name that is about to be mounted, and its real path. The new filesystem may hold the same link, or the rest of
 * the run may make it, so only the end of the run tells.
 */
export function checkLinksAtEnd(names: string[], path: string, context: PlanContext): void {
  const { files } = context.host;
  const atRisk = names.filter(
    (name) => name !== path && files.linksOnTheWayTo(name).some((link) => isBeneath(link, path)),
  );
  if (atRisk.length === 0) return;
  context.finishAtEnd(function* () {
    const lost = atRisk.find((name) => files.resolve(name) !== path);
    if (lost === undefined) return;
    yield { unreported: [{ kind: 'remember', key: keyFor(lost), value: path }] };
    throw new Missing(hiddenLink(lost, path), { hint: hintFor(path) });
  });
}

/**
 * The real path that a resource is about, where `path` is what its name leads to now. While the mount of an earlier run
 * hides the way to itself, the name can only take that mount away.
 */
export function* mountPointOf(resource: Resource<Params>, path: string, context: PlanContext): SyncPlan<string> {
  const { host, catalog } = context;
  const { name } = resource;
  const mounted = host.recall(keyFor(name));
  if (typeof mounted !== 'string') return path;
  const isHidden = mounted !== path && host.mounts.at(mounted) !== undefined;
  // With a filesystem in both places, either may be meant.
  if (isHidden && goesAway(resource) && !host.mounts.at(path)) return mounted;
  // The catalog has followed the hint, so this name now means a mount beneath that one.
  const isReused =
    !goesAway(resource) &&
    catalog.paths
      .at(mounted)
      .some(({ mounts, resource: other }) => mounts && other !== resource && context.willApply(other));
  if (isHidden && !isReused) throw new Failure(hiddenLink(name, mounted), { hint: hintFor(mounted) });
  yield { unreported: [{ kind: 'remember', key: keyFor(name), value: undefined }] };
  return path;
}

function hiddenLink(name: string, path: string): string {
  return `the mount on ${path} hides a link by which ${name} led there`;
}
