// Fails a key in its own turn where that is certain, so that what requires it, such as the end of passwords, is skipped.
import { isWithin, NotReady, type PlanContext, type Resource } from '../../../../src/sdk/index.ts';
import { declaredAccount } from '../../../shared/accounts/relations.ts';
import { declaredText, expectedConfig } from '../declared/expected-config.ts';
import { placedLineOf } from '../declared/intended.ts';
import type { DeclaredKey } from '../declared/keys.ts';
import type { KeyFile } from '../sshd/key-file.ts';
import { verdictOn } from './report.ts';

/** Whether a resource that has yet to run could put the file's owners and modes right, or have sshd overlook them. */
function mayBeMended({ path, real, account }: KeyFile, context: PlanContext): boolean {
  const { catalog } = context;
  const isPending = (each: Resource | undefined): boolean =>
    each !== undefined && context.outcomeOf(each) === 'pending' && context.willApply(each);
  const onTheWay = catalog.paths.all.filter((claim) => isWithin(path, claim.path) || isWithin(real, claim.path));
  const relaxing = expectedConfig(context).claims.filter((claim) =>
    /^\s*StrictModes\W+no/im.test(declaredText(claim, context) ?? 'StrictModes no'),
  );
  return (
    isPending(declaredAccount('User', account.name, catalog)) ||
    [...onTheWay, ...relaxing].some(({ resource }) => isPending(resource)) ||
    catalog.all('Exec').some(isPending)
  );
}

export function requirePermissions(declared: DeclaredKey, context: PlanContext): void {
  if (context.outcomeOf(declared.resource) !== 'pending') return;
  const refusal = verdictOn(declared, context).find(({ cause, excuse }) => cause === 'permissions' && !excuse);
  const file = refusal && placedLineOf(declared, context)?.file;
  if (!refusal || !file) return;
  // Once it has waited, all that is still to run is what the catalog orders after it.
  const waited = context.catalog.once('keys that have waited', () => new Set<DeclaredKey>());
  if (!waited.has(declared)) {
    waited.add(declared);
    throw new NotReady(refusal.reason);
  }
  if (!mayBeMended(file, context)) context.notDone(refusal.reason, refusal.hint);
}
