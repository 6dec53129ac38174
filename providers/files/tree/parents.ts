import {
  type Change,
  Failure,
  Missing,
  type PlanContext,
  parentOf,
  type SyncPlan,
  unmountedPointOf,
} from '../../../src/sdk/index.ts';

/** For `parents: true`: makes the directories that are missing above a real path. */
export function* planParents(path: string, context: PlanContext): SyncPlan {
  const { host, catalog, outcomeOf } = context;
  const missing: string[] = [];
  for (let above = parentOf(path); !host.files.entry(above); above = parentOf(above)) missing.unshift(above);
  if (missing.length === 0) return;
  const bare = unmountedPointOf(parentOf(path), context);
  if (bare) throw new Missing(`fstab lists ${bare}, which is not mounted, so no directory is made there`);
  // One that was left out of this run may be meant to be closed to others.
  const declared = missing
    .flatMap((each) => catalog.paths.at(each))
    .find(({ kind, absent, resource }) => kind === 'owns' && (absent || outcomeOf(resource) !== 'applied'));
  if (declared) {
    const why = declared.absent ? 'declares it absent' : 'declares it, and has not made it';
    throw new Failure(`will not make the directory ${declared.path}: ${declared.resource.ref} ${why}`);
  }
  // The archive would take it for its own work, and never be unpacked.
  for (const archive of catalog.all<{ creates?: string; ensure?: string }>('Archive')) {
    const { creates, ensure } = archive.params;
    if (
      creates &&
      ensure !== 'absent' &&
      outcomeOf(archive) !== 'applied' &&
      missing.includes(catalog.paths.resolve(creates, true))
    )
      throw new Failure(`will not make the directory ${creates}: ${archive.ref} creates it, and has not been unpacked`);
  }
  const owner = host.agent.isRoot() ? { uid: 0, gid: 0 } : {};
  const changes = missing.map(
    (each): Change => ({
      what: 'ensure',
      path: each,
      from: 'absent',
      to: 'directory',
      actions: [{ kind: 'mkdir', path: each, ...owner, mode: 0o755 }],
    }),
  );
  // Together, so that none is made if one would lie beneath a filesystem that is not mounted.
  yield changes;
}
