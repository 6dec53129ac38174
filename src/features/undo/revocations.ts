// What a rollback leaves in place: whatever has closed a way in, and what cannot come back without it.
import { groupBy, unique } from '../../common/collections.ts';
import { selfAndAncestors } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { Logins, ReadContext } from '../../sdk/contract.ts';
import { type CopyOf, needsReversal } from './entries.ts';
import { type EntryChange, isRevocation, type Reversible, timingOf } from './net-changes.ts';
import type { Edit } from './steps.ts';

export interface Revocations {
  kept: Set<Reversible>;
  /** These take what the run added out of the files that are kept. */
  edits: Edit[];
  warnings: string[];
}

const isEntry = (change: Reversible): change is EntryChange => change.kind === 'entry';

/** All else that the removal of an account did, and its files, which would fall to the next account with its uid. */
function belongingsOfRemoved(changes: readonly Reversible[]): Reversible[] {
  const removals = changes.flatMap((each) => (each.kind === 'command' && isRevocation(each) ? each : []));
  const byUid = new Map(removals.flatMap(({ removesUid: uid, resource }) => (uid ? [[uid, resource]] : [])));
  const resources = new Set(byUid.values());
  const isOwned = ({ before: { uid = -1 }, left: [left] }: EntryChange): boolean =>
    byUid.has(uid) && (left?.kind === 'absent' || left?.uid === uid);
  return changes.filter(
    (each) => !timingOf(each) && (resources.has(each.resource) || (isEntry(each) && isOwned(each))),
  );
}

/** What lay in a directory that stays removed, and the new directories that a kept file is in. */
function tiedByPlace(kept: readonly EntryChange[], entries: readonly EntryChange[]): EntryChange[] {
  const isGone = ({ left: [left] }: EntryChange): boolean => left?.kind === 'absent';
  const gone = new Set(kept.filter(isGone).map(({ path }) => path));
  const needed = new Set(kept.flatMap((each) => (isGone(each) ? [] : selfAndAncestors(each.path))));
  return entries.filter(
    ({ path, before }) =>
      (before.kind !== 'directory' && needed.has(path)) || selfAndAncestors(path).some((each) => gone.has(each)),
  );
}

/** Of one account's key files, those that the run has only added to are taken back whole, if the account can spare that. */
function settleGroup(
  group: string,
  files: readonly EntryChange[],
  { kept, edits, warnings }: Revocations,
  logins: Logins,
  copyOf: CopyOf,
  context: ReadContext,
): void {
  const { host } = context;
  const earlier = new Map<string, Buffer>();
  const present = files.filter(({ left: [left] }) => left?.kind === 'file');
  const removals = unlessFailing(() => {
    for (const change of present.filter((each) => needsReversal(each, copyOf, host))) {
      const content = change.before.kind === 'absent' ? Buffer.alloc(0) : copyOf(change)?.content;
      if (!content) return undefined;
      earlier.set(change.path, host.files.read(content, Infinity));
    }
    return logins.withoutAdditions(group, earlier, context);
  });
  for (const change of present) {
    const { resource, path } = change;
    const changes = removals?.get(path) ?? [];
    if (kept.has(change) && changes.length > 0) edits.push({ kind: 'edit', resource, changes });
    if (removals) continue;
    kept.add(change);
    warnings.push(`${path} stays as it is, with any key that the run added, so as not to lock its account out`);
  }
}

export function revocationsIn(
  changes: readonly Reversible[],
  logins: Logins,
  copyOf: CopyOf,
  context: ReadContext,
): Revocations {
  const closing = changes.filter(isRevocation);
  const kept = new Set([...closing, ...belongingsOfRemoved(changes)]);
  const warnings = unique(closing.map(({ resource }) => `not taken back, since it took access away: ${resource}`));
  const revocations: Revocations = { kept, edits: [], warnings };
  const entries = changes.filter(isEntry);
  for (const [group, files] of groupBy(entries, ({ undoGroup }) => undoGroup))
    if (group !== undefined && files.some(isRevocation))
      settleGroup(group, files, revocations, logins, copyOf, context);
  const named = new Set(closing.map(({ resource }) => resource));
  for (const change of tiedByPlace([...kept].filter(isEntry), entries)) kept.add(change);
  const others = unique([...kept].map(({ resource }) => resource)).filter((resource) => !named.has(resource));
  warnings.push(...others.map((resource) => `not taken back, since it goes with what took access away: ${resource}`));
  const resources = new Set([...named, ...others]);
  for (const change of changes) if (change.kind === 'memory' && resources.has(change.resource)) kept.add(change);
  return revocations;
}
