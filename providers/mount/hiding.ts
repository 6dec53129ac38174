// Mounts and files that lie beneath a mount, where no name reaches them.
import {
  Failure,
  type FstabEntry,
  type Host,
  type LiveMount,
  type PlanContext,
  type Resource,
  selfAndAncestors,
  unlessFailing,
} from '../../src/sdk/index.ts';
import { compare } from './comparison.ts';
import { holdsDataInMemory } from './live.ts';
import { compareFilesystem } from './same-filesystem.ts';
import { goesAway, type Params } from './schema.ts';

function declaredAt(path: string, { catalog }: PlanContext): Resource<Params>[] {
  return catalog.paths.at(path).flatMap(({ kind, resource }) => (kind === 'mounts' ? resource : []));
}

/** Whether this run unmounts what is on a path. */
export function isRetired(path: string, context: PlanContext): boolean {
  return declaredAt(path, context).some((other) => goesAway(other) && context.willApply(other));
}

export function holdsFiles(path: string, { files }: Host): boolean {
  return unlessFailing(() => files.entry(path)?.kind === 'directory' && files.list(path).length > 0) === true;
}

/** Throws unless a new mount may hide this one. A declared one may be hidden only if its turn will mount it anew. */
export function requireMayBeHidden(inner: LiveMount, context: PlanContext): void {
  if (holdsDataInMemory(inner, context.host)) {
    throw new Failure(`it would hide the ${inner.type} on ${inner.target}, and what that holds`, {
      hint: 'empty that or unmount it by hand',
    });
  }
  for (const other of declaredAt(inner.target, context)) {
    const isStillToCome = context.outcomeOf(other) === 'pending' && context.willApply(other);
    if (other.params.ensure === 'mounted' && isStillToCome) continue;
    throw new Failure(`it would hide what is mounted on ${inner.target}, which ${other.ref} declares`, {
      hint: `unmount ${inner.target} first`,
    });
  }
}

/** For a mount that is to go. One above it that goes too takes it along. */
export function reportStillHidden(path: string, context: PlanContext): void {
  const { mounts } = context.host;
  const [, ...above] = selfAndAncestors(path).sort((a, b) => b.length - a.length);
  if (mounts.stackAt(path)?.length || !mounts.all().some(({ target }) => target === path)) return;
  if (above.some((each) => isRetired(each, context))) return;
  context.notDone(`${path} stays mounted, hidden by a mount above it`, 'unmount that one, and run again');
}

/** For a filesystem that another line of fstab is mounted over, so that no command can reach it. */
export function reportCoveredDrift(path: string, wanted: FstabEntry, context: PlanContext): void {
  const { host } = context;
  const covered = host.mounts
    .stackAt(path)
    ?.findLast((live, index, stack) => index < stack.length - 1 && compareFilesystem(wanted, live, host) !== false);
  if (covered && compare({ wanted, previous: wanted }, covered, context).lacking.length === 0) return;
  context.notDone(
    `${covered ? 'it has other options' : 'another filesystem is in its place'}, and another line of fstab is mounted over it`,
    'unmount that one and run again, or reboot',
  );
}
