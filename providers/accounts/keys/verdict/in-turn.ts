// Fails a key in its own turn where that is certain, so that what requires it, such as the end of passwords, is skipped.
import { isWithin, NotReady, type PlanContext, type Resource, unlessFailing } from '../../../../src/sdk/index.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import { isNarrowing } from '../../sshd_config/narrowing.ts';
import { declaredText, expectedConfig } from '../declared/expected-config.ts';
import { placedLineOf } from '../declared/intended.ts';
import type { DeclaredKey } from '../declared/keys.ts';
import { concernsKeys, runningStarts } from '../sshd/daemons.ts';
import { type KeyFile, sshdPaths } from '../sshd/key-file.ts';
import type { Obstacle } from './obstacle.ts';
import { verdictOn } from './report.ts';

/** Whether a resource that has yet to run could have sshd read the file, or put its owners and modes right. */
function mayBeMended({ path, real, account }: KeyFile, cause: Obstacle['cause'], context: PlanContext): boolean {
  const { catalog } = context;
  const isPending = (each: Resource | undefined): boolean =>
    each !== undefined && context.outcomeOf(each) === 'pending' && context.willApply(each);
  if ([declaredAccount('User', account.name, catalog), ...catalog.all('Exec')].some(isPending)) return true;
  // A file that sshd reads may become a link to this one.
  const paths = [path, real, ...(cause === 'unread' ? (unlessFailing(() => sshdPaths(account, context)) ?? []) : [])];
  if (catalog.paths.all.some((claim) => isPending(claim.resource) && paths.some((each) => isWithin(each, claim.path))))
    return true;
  const { writers, claims } = expectedConfig(context);
  if (cause === 'unread') {
    // A restart may drop the arguments that sshd has now.
    const hasArguments = runningStarts(context).some(concernsKeys);
    return (
      hasArguments || [...writers, ...catalog.all('Package')].some((each) => isPending(each) && !isNarrowing(each))
    );
  }
  return claims.some(
    (claim) =>
      isPending(claim.resource) && /^\s*StrictModes\W+no/im.test(declaredText(claim, context) ?? 'StrictModes no'),
  );
}

export function requireReadable(declared: DeclaredKey, context: PlanContext): void {
  if (context.outcomeOf(declared.resource) !== 'pending') return;
  const refusal = verdictOn(declared, context).find(({ cause, excuse }) => cause && !excuse);
  const file = refusal && placedLineOf(declared, context)?.file;
  if (!refusal || !file) return;
  // Once it has waited, all that is still to run is what the catalog orders after it.
  const waited = context.catalog.once('keys that have waited', () => new Set<DeclaredKey>());
  if (!waited.has(declared)) {
    waited.add(declared);
    throw new NotReady(refusal.reason);
  }
  if (!mayBeMended(file, refusal.cause, context)) context.notDone(refusal.reason, refusal.hint);
}
