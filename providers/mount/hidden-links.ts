// A mount that hides a link to its own mount point changes what its name means, so the next run would mount it again elsewhere.
import { Failure, isBeneath, Missing, type PlanContext, type Resource, type SyncPlan } from '../../src/sdk/index.ts';

const keyFor = (name: string): string => `mount point of ${name}`;
const hintFor = (name: string, path: string): string =>
  `write ${path} in place of ${name}, in the catalog and in fstab`;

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
    throw new Missing(hiddenLink(lost, path), { hint: hintFor(lost, path) });
  });
}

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
      .some(({ kind, resource: other }) => kind === 'filesystem' && other !== resource && context.willApply(other));
  if (mounted !== path && host.mounts.at(mounted) && !isReused)
    throw new Failure(hiddenLink(name, mounted), { hint: hintFor(name, mounted) });
  yield { unreported: [{ kind: 'remember', key: keyFor(name), value: undefined }] };
}

function hiddenLink(name: string, path: string): string {
  return `the mount on ${path} hides a link by which ${name} led there`;
}
