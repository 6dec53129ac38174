// When taking keys away could leave someone with no way in.

import {
  type Account,
  Failure,
  type PlanContext,
  type ReadContext,
  type Resource,
  type Shadow,
  unlessFailing,
} from '../../../../src/sdk/index.ts';
import {
  accountsOpenedBy,
  editedKeysOf,
  keyFileFor,
  keysIntendedFor,
  personalPaths,
  placedLineOf,
} from '../declared/intended.ts';
import { type DeclaredKey, declaredKeys, presentKeysOf } from '../declared/keys.ts';
import { keyExpiryOf, parseKeyOptions } from '../format/key-options.ts';
import type { KeyFile, Placed } from '../sshd/key-file.ts';
import { judgeAccount } from '../verdict/account.ts';
import { filesInUse, isRefused, letsIn, refusalOf } from '../verdict/index.ts';
import type { Obstacle } from '../verdict/obstacle.ts';
import { hasForcedCommand, workingLines } from '../verdict/way-in.ts';
import type { Removal } from './edits.ts';

/** Which of these keys has not come to be as declared, and how. */
export function firstMissing(keys: DeclaredKey[], context: PlanContext): string | undefined {
  for (const declared of keys) {
    const { resource, fault } = declared;
    if (resource.isAwaiting) return `${resource.ref} has no value from its function`;
    if (resource.unsupported) return `${resource.ref} is not supported`;
    if (context.outcomeOf(resource) === 'failed' || fault) return `${resource.ref} failed`;
    if (!placedLineOf(declared, context)) return `${resource.ref} is not in place`;
  }
  return undefined;
}

export function missingKeyOf(account: Account, context: PlanContext): string | undefined {
  // An unsupported key whose user cannot be read may be anyone's.
  const anyones =
    declaredKeys(context.catalog)
      .byUser.get('')
      ?.filter(({ present }) => present) ?? [];
  const edited = editedKeysOf(account, context).find(({ placed }) => !placed);
  return (
    firstMissing([...keysIntendedFor(account, context), ...anyones], context) ??
    (edited && `${edited.resource.ref} is not in place`)
  );
}

/** Why these removals would lock the account's user out. Only a certain refusal counts, never a doubt. */
export function lockoutBy(removals: Removal[], account: Account, context: ReadContext): string | undefined {
  if (removals.length === 0) return undefined;
  const declared = [
    ...keysIntendedFor(account, context).map((each) => ({ ...each, placed: placedLineOf(each, context) })),
    ...editedKeysOf(account, context),
  ];
  const works = (placed: Placed | undefined): boolean =>
    placed !== undefined && !refusalOf(placed.line, placed.file, account, context);
  const refused = declared.filter(({ placed }) => !works(placed));
  if (refused.length === 0) return undefined;

  const working = filesInUse(account, context)
    .flatMap((file) => file.lines.map((line): Placed => ({ line, file })))
    .filter(({ line }) => line.key)
    .filter(works);
  const leaving = new Set(removals.flatMap(({ lines }) => lines));
  const staying = working.filter(({ line }) => !leaving.has(line));
  const lost = refused.find(({ key }) => {
    const isCopy = ({ line }: Placed): boolean => line.key?.id === key?.id;
    return working.some(isCopy) && !staying.some(isCopy);
  });
  if (lost)
    return `sshd refuses ${lost.resource.ref} as it is declared, and the purge would remove the copy that works`;
  // Keys in a file that many share are not this user's, and a forced command is no way in.
  const personal = personalPaths(account, context);
  const isWayIn = (placed: Placed): boolean => personal.includes(placed.file.path) && !hasForcedCommand(placed);
  return refused.length === declared.length && !staying.some(isWayIn)
    ? 'sshd refuses every key that is declared for it'
    : undefined;
}

/** The declared line, in `file`, takes the place of `old`. Throws if that one works, and no declared key would. */
export function requireSafeRotation(declared: DeclaredKey, file: KeyFile, old: Placed, context: ReadContext): void {
  // To date a key back is a way of ending its access.
  if (old.line.key?.id === declared.key?.id && keyExpiryOf(parseKeyOptions(declared.options)) < Date.now()) return;
  // With a target, the key itself does not need sshd's config.
  const reason = unlessFailing(() => {
    const [account = file.account] = accountsOpenedBy(declared, file.account, context);
    const refusal = refusalOf(declared, file, account, context);
    if (!refusal || refusalOf(old.line, old.file, account, context)) return undefined;
    const wouldWork = (other: DeclaredKey): boolean => {
      const itsFile = keyFileFor(other, context);
      return itsFile !== undefined && !refusalOf(other, itsFile, account, context);
    };
    return keysIntendedFor(account, context).some((other) => unlessFailing(() => wouldWork(other)))
      ? undefined
      : refusal;
  });
  if (reason) throw new Failure(`the working key of this name in ${old.file.path} is not replaced, because ${reason}`);
}

/** Whether the catalog itself puts one key directly before another. */
function isOrdered(first: Resource, second: Resource): boolean {
  const names = (references: readonly string[], { title }: Resource): boolean =>
    references.some((reference) => /^ssh_authorized_key\[['"]?(.*?)['"]?\]$/is.exec(reference)?.[1] === title);
  const [{ before = [], notify = [] }, { require = [], subscribe = [] }] = [first.meta, second.meta];
  return names([...before, ...notify], second) || names([...require, ...subscribe], first);
}

/**
 * A revocation that the catalog orders after a new key of its account is a rotation. Throws if that key does not work,
 * and the revocation would take the last one that does.
 */
export function requireSuccessor(
  revoked: DeclaredKey,
  removals: Removal[],
  account: Account,
  context: ReadContext,
): void {
  const leaving = new Set(removals.flatMap(({ lines }) => lines));
  if (leaving.size === 0) return;
  const successor = presentKeysOf(account, context.catalog).find(({ resource }) =>
    isOrdered(resource, revoked.resource),
  );
  if (!successor) return;
  const locksOut = unlessFailing(() => {
    const placed = placedLineOf(successor, context);
    if (placed && letsIn(placed, account, context)) return false;
    const working = workingLines(account, context);
    return working.length > 0 && working.every(({ line }) => leaving.has(line));
  });
  if (locksOut)
    throw new Failure(
      `the last working key of ${account.name} stays, because ${successor.resource.ref} does not work`,
      {
        hint: 'to revoke it even so, take away the relationship between the two',
      },
    );
}

/** Whether an account's declared keys can do with this entry in /etc/shadow. If not, that is reported as not done. */
export function keysSurviveAgeing(account: Account, now: Shadow, planned: Shadow, context: PlanContext): boolean {
  if (presentKeysOf(account, context.catalog).length === 0) return true;
  // A config that cannot be understood is for the keys to report.
  const under = (shadow: Shadow): Obstacle[] =>
    unlessFailing(() => judgeAccount({ ...account, shadow }, context)) ?? [];
  const after = under(planned);
  if (!isRefused(after) || after.some(({ effect }) => effect === 'barred') || isRefused(under(now))) return true;
  context.notDone(
    `the ageing of ${account.name} stays, because its password is older than 'password_max_age' and PAM would refuse its keys`,
    'leave that out for an account that has only keys, or set a new password',
  );
  return false;
}
