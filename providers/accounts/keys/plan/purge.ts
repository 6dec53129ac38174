import {
  type Account,
  Failure,
  independently,
  type PlanContext,
  type PurgeRule,
  type ReadContext,
  type SyncPlan,
  unique,
  unlessFailing,
  warnOnce,
} from '../../../../src/sdk/index.ts';
import { type DeclaredPurge, ruleFrom, spares } from '../../../shared/accounts/purge-rule.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import { fingerprintOf } from '../../../shared/ssh/key-blob.ts';
import { type DeclaredUser, purgesKeys } from '../../declared-users.ts';
import { firstOrdinaryUid } from '../../ids.ts';
import { droppedTargets, forgetDropped } from '../declared/history.ts';
import { keysIntendedFor, keysTargeting } from '../declared/intended.ts';
import { presentKeysOf } from '../declared/keys.ts';
import { contentOwner, editorWithUnknownResult, undeclaredLines } from '../declared/other-resources.ts';
import type { KeyLine } from '../format/authorized-keys.ts';
import {
  type KeyFile,
  openKeyFile,
  pathsAtLocations,
  sshdPaths,
  tryKeyFile,
  UnreadableKeyFile,
} from '../sshd/key-file.ts';
import { locationOf, otherWaysIn } from '../sshd/locations.ts';
import { reportUnmounted, requireKeyFileMounted, whyUnmounted } from '../sshd/mounted.ts';
import { UNLISTED } from '../sshd/readers.ts';
import { requireLoadableConfigs, sshdConfigs } from '../sshd/settings.ts';
import { letsIn } from '../verdict/index.ts';
import { reportApplied } from '../verdict/report.ts';
import { briefNames, futureOwnerOf, isLeaving, sharersOf } from '../verdict/sharing.ts';
import { keyRemoval, type Removal } from './edits.ts';
import { firstMissing, lockoutBy, missingKeyOf } from './lockout.ts';
import { placeKeys } from './place.ts';
import { withoutStillNeeded } from './reload.ts';

/** Which files of an account are purged. */
interface PurgeScope {
  sshd: boolean;
  listed: string[];
  /** The account is about to be removed, perhaps to make way for one that takes over its home. */
  leaves?: boolean;
  /** How to leave the account out of this purge. */
  sparedBy?: string;
}

export function* purgeUserKeys(name: string, purge: true | string[], context: PlanContext): SyncPlan {
  const account = context.host.accounts.user(name);
  if (!account) return context.note('there is no such account, so it has no keys to purge');
  yield* purgeAccount(account, scopeOf(purge), context);
}

/** Call before an account is removed: no purge finds its files afterwards, and they would open the next of its name. */
export function* purgeBeforeRemoval(account: Account, context: PlanContext): SyncPlan {
  for (const scope of scopesFor(account, context))
    yield* independently(purgeAccount(account, { ...scope, leaves: true }, context), context);
}

export function* purgeAllKeys(rule: PurgeRule, context: PlanContext): SyncPlan {
  // A config that cannot be understood fails here, once, and not for every account.
  sshdConfigs(context);
  for (const account of context.host.accounts.localUsers().filter((each) => covers(rule, each, context))) {
    const sparedBy = `put ${account.uid} in this purge's 'unless_uid'`;
    const purge = purgeAccount(account, { sshd: true, listed: rule.locations, sparedBy }, context);
    yield* independently(purge, context, `keys of ${account.name}`);
  }
}

function scopeOf(purge: true | string[]): PurgeScope {
  return purge === true ? { sshd: true, listed: [] } : { sshd: false, listed: purge };
}

export function covers(rule: PurgeRule, { uid, local }: Account, { host }: ReadContext): boolean {
  return local && !spares(rule, uid, firstOrdinaryUid(host), false);
}

function pathsIn({ sshd, listed }: PurgeScope, account: Account, context: ReadContext): string[] {
  const locations = listed.map((pattern) => locationOf(pattern, account, 'the catalog'));
  return unique([...(sshd ? sshdPaths(account, context) : []), ...pathsAtLocations(locations, account, context.host)]);
}

function* purgeAccount(account: Account, scope: PurgeScope, context: PlanContext): SyncPlan {
  const { name } = account;
  const holdBack = (why: string): void => context.notDone(`the keys of ${name} are not purged, because ${why}`);
  // A command may have moved the key files since the keys had their turn.
  const applied = presentKeysOf(account, context.catalog).filter(
    ({ resource, fault }) => !fault && context.outcomeOf(resource) === 'applied',
  );
  yield* placeKeys(applied, account, context);
  const doomed = keysIntendedFor(account, context).find(({ resource }) => resource.doomed);
  if (doomed) throw new Failure(`the keys of ${name} are not purged, because ${doomed.resource.ref} failed`);
  const missing = missingKeyOf(account, context);
  if (missing) return isClean(account, scope, context) ? undefined : holdBack(missing);
  for (const { name: setting, value, origin } of scope.sshd ? otherWaysIn(account, context) : []) {
    warnOnce('undeclared', `${origin}: ${setting} ${value} can still let in keys that no purge reaches`, context);
  }

  const dropped = droppedTargets(account, context);
  const { removals, unfinished } = findRemovals(account, scope, dropped, context);
  if (removals.length > 0) requireLoadableConfigs(context);
  const lockout = lockoutBy(removals, account, context);
  if (lockout) {
    reportApplied(keysIntendedFor(account, context), context, false);
    return holdBack(lockout);
  }
  for (const removal of removals) {
    try {
      const due = yield* withoutStillNeeded(removal, context);
      if (due.lines.length < removal.lines.length) unfinished.push(removal.file.path);
      if (due.lines.length > 0) yield keyRemoval(due, 'purge');
    } catch (error) {
      context.fail(error, `keys of ${name}`);
      unfinished.push(removal.file.path);
    }
  }
  for (const path of dropped.keys()) if (unfinished.includes(path) || whyUnmounted(path, context)) dropped.delete(path);
  if (dropped.size > 0) yield forgetDropped(account, dropped, context.host);
}

/** Whether a purge is sure to find nothing to remove. */
function isClean(account: Account, scope: PurgeScope, context: ReadContext): boolean {
  const holdsNothing = (path: string): boolean => {
    requireKeyFileMounted(path, context);
    return undeclaredLines(openKeyFile(path, account, context.host), context).length === 0;
  };
  const isEmpty = unlessFailing(() => pathsIn(scope, account, context).every(holdsNothing));
  return isEmpty === true && droppedTargets(account, context).size === 0;
}

/** A file that a purge must leave alone fails it, unless its undeclared lines let nobody in. */
function reportSpared({ file, lines }: Removal, why: string, scope: PurgeScope, context: PlanContext): void {
  const { account, path } = file;
  const message = `${path} is not purged, because ${why}; it has ${lines.length} undeclared line(s)`;
  // What reads a listed file, and by which rules, is not known.
  const isListed = pathsIn({ ...scope, sshd: false }, account, context).includes(path);
  const isOpen = (line: KeyLine): boolean => isListed || letsIn({ line, file }, account, context);
  if (scope.leaves || !lines.some((line) => line.key && isOpen(line))) warnOnce('opens nothing', message, context);
  else
    context.notDone(message, "declare those keys with this file as 'target', remove them, or purge only other files");
}

/** All that is undeclared in the files within reach; in a former target, only what an earlier run put there. */
function findRemovals(
  account: Account,
  scope: PurgeScope,
  dropped: Map<string, Set<string>>,
  context: PlanContext,
): { removals: Removal[]; unfinished: string[] } {
  const byFile = new Map<string, Removal>();
  const unfinished: string[] = [];
  const consider = (path: string, select: (removal: Removal) => Removal['lines']): void => {
    if (unfinished.includes(path)) return;
    try {
      reportUnmounted(path, context, scope.sparedBy);
      const file = openKeyFile(path, account, context.host);
      const undeclared = byFile.has(file.real) || isAsDeclared(file, context) ? [] : undeclaredLines(file, context);
      const lines = undeclared.length > 0 ? select({ file, lines: undeclared }) : [];
      if (lines.length > 0) byFile.set(file.real, { file, lines });
    } catch (error) {
      unfinished.push(path);
      if (!(error instanceof UnreadableKeyFile)) context.fail(error, `keys of ${account.name}`);
      else context.warn('opens nothing', `${path} is not purged, and sshd cannot read it either: ${error.message}`);
    }
  };
  const unlessSpared = ({ file, lines }: Removal, why: string | undefined): Removal['lines'] => {
    if (why) reportSpared({ file, lines }, why, scope, context);
    return why ? [] : lines;
  };
  const whyInherited = (file: KeyFile): string | undefined => {
    const futureOwner = scope.leaves && futureOwnerOf(file, context);
    return futureOwner ? `${futureOwner} takes over that home` : undefined;
  };
  for (const path of pathsIn(scope, account, context)) {
    consider(path, (all) =>
      unlessSpared(all, whyKeptAsItIs(all.file, context) ?? whyShared(all.file, context) ?? whyInherited(all.file)),
    );
  }
  for (const [path, fingerprints] of dropped) {
    consider(path, ({ file, lines: undeclared }) => {
      const lines = undeclared.filter(({ key }) => key && fingerprints.has(fingerprintOf(key)));
      const why = lines.length > 0 ? whyKeptAsItIs(file, context) : undefined;
      // The file stays on record, so that each run reports it until the keys have gone.
      if (why) unfinished.push(path);
      return unlessSpared({ file, lines }, why);
    });
  }
  return { removals: [...byFile.values()], unfinished };
}

/** Whether a resource has set the file's whole content, and so has declared each of its lines. */
function isAsDeclared(file: KeyFile, context: PlanContext): boolean {
  const owner = contentOwner(file, context);
  return owner !== undefined && context.outcomeOf(owner) === 'applied';
}

function whyKeptAsItIs(file: KeyFile, context: PlanContext): string | undefined {
  const owner = contentOwner(file, context, true);
  if (owner) return `${owner.ref} sets its content`;
  const editor = editorWithUnknownResult(file, context);
  return editor ? `${editor.ref} edits it` : firstMissing(keysTargeting(file.real, context), context);
}

function whyShared(file: KeyFile, context: PlanContext): string | undefined {
  const others = sharersOf(file, context).filter(
    (other) => other === UNLISTED || !(isLeaving(other, context) || isPurgedFrom(file, other, context)),
  );
  return others.length > 0 ? `sshd also reads it for ${briefNames(others)}` : undefined;
}

/** The files that this run's purges reach for an account, by whichever resource. */
export function scopesFor(account: Account, context: PlanContext): PurgeScope[] {
  const { catalog } = context;
  const user = declaredAccount<DeclaredUser>('User', account.name, catalog);
  const everyone = catalog.find<DeclaredPurge>('Resources', 'ssh_authorized_key');
  const own = user && context.willApply(user) && purgesKeys(user.params);
  const rule = everyone?.params.purge && context.willApply(everyone) && ruleFrom(everyone.params);
  return [
    ...(own ? [scopeOf(own)] : []),
    ...(rule && covers(rule, account, context) ? [{ sshd: true, listed: rule.locations }] : []),
  ];
}

/** Whether this run purges the same file for that account too, with nothing to hold that purge back. */
function isPurgedFrom({ real }: KeyFile, other: Account, context: PlanContext): boolean {
  const isPurged = unlessFailing(() => {
    const files = scopesFor(other, context)
      .flatMap((scope) => pathsIn(scope, other, context))
      .flatMap((path) => tryKeyFile(path, other, context.host) ?? []);
    if (!files.some((file) => file.real === real) || missingKeyOf(other, context)) return false;
    const removals = files.map((file) => ({ file, lines: undeclaredLines(file, context) }));
    return !lockoutBy(removals, other, context);
  });
  return isPurged === true;
}
