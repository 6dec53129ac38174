// When taking keys away could leave someone with no way in.
import { groupBy } from '../../src/common/collections.ts';
import { Failure, unlessFailing } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { PlanContext, Survey } from '../../src/provider/contract.ts';
import type { KeyLine } from './authorized-keys.ts';
import { type DeclaredKey, declaredKeys, isFor, lineOf, presentKeysOf } from './declared.ts';
import { destinationOf } from './destination.ts';
import type { Removal } from './edits.ts';
import { type KeyFile, openKeyFile, pathsOf } from './key-file.ts';
import { parseKeyOptions } from './key-options.ts';
import { sshdLocations } from './locations.ts';
import { readersOf, UNLISTED } from './readers.ts';
import { trustedPath } from './trusted-path.ts';
import { filesInUse, isRefused, obstaclesTo, type Placed } from './verdict/index.ts';
import { keyObstacles } from './verdict/key.ts';

/** The declared key's line, if it is where it belongs. */
export function placeOf(declared: DeclaredKey, survey: Survey): Placed | undefined {
  const owner = survey.host.accounts.user(declared.user);
  const file = owner && openKeyFile(destinationOf(declared.target, owner, survey), owner, survey.host);
  const line = file && lineOf(declared, file);
  return line && file && { line, file };
}

/** Manifests often say `user: root` for a key in another account's file, to keep that file root's. */
export function accountsOpenedBy({ target }: DeclaredKey, owner: Account, survey: Survey): Account[] {
  const readers = (owner.uid === 0 && target && unlessFailing(() => readersOf([target], survey))) || [];
  const others = readers.filter((reader) => reader !== UNLISTED);
  return others.length === 0 || others.some(({ uid }) => uid === 0) ? [owner] : others;
}

/** The keys that are declared present with this file as their `target`, for whichever user. */
export function keysTargeting(path: string, { catalog, host }: Survey): DeclaredKey[] {
  const byTarget = host.cached('keys by target', () =>
    groupBy(
      declaredKeys(catalog).all.filter(({ present, target }) => present && target !== undefined),
      ({ target = '' }) => trustedPath(target, host.files),
    ),
  );
  return byTarget.size === 0 ? [] : (byTarget.get(trustedPath(path, host.files)) ?? []);
}

function personalPaths(account: Account, survey: Survey): string[] {
  const locations = unlessFailing(() => sshdLocations(account, survey))?.filter(({ personal }) => personal);
  return pathsOf(locations ?? [], account, survey.host);
}

/** The keys that are meant to open this account: its own, and others' that are put in a file that is its alone. */
function keysMeantFor(account: Account, survey: Survey): DeclaredKey[] {
  return [
    ...presentKeysOf(account, survey.catalog).filter((declared) =>
      accountsOpenedBy(declared, account, survey).includes(account),
    ),
    ...personalPaths(account, survey)
      .flatMap((path) => keysTargeting(path, survey))
      .filter((declared) => !isFor(declared, account)),
  ];
}

/** Which of these keys has not come to be as declared, and how. */
export function firstMissing(keys: DeclaredKey[], context: PlanContext): string | undefined {
  for (const declared of keys) {
    const { resource, fault } = declared;
    if (resource.unsupported) return `${resource.ref} is not supported`;
    if (context.outcomeOf(resource) === 'failed' || fault) return `${resource.ref} failed`;
    if (!placeOf(declared, context)) return `${resource.ref} is not in place`;
  }
  return undefined;
}

export function missingKeyOf(account: Account, context: PlanContext): string | undefined {
  // An unsupported key whose user cannot be read may be anyone's.
  const anyones =
    declaredKeys(context.catalog)
      .byUser.get('')
      ?.filter(({ present }) => present) ?? [];
  return firstMissing([...keysMeantFor(account, context), ...anyones], context);
}

/** Why these removals would lock the account's user out. Only a certain refusal counts, never a doubt. */
export function lockoutBy(removals: Removal[], account: Account, survey: Survey): string | undefined {
  const declared = removals.length === 0 ? [] : keysMeantFor(account, survey);
  if (declared.length === 0) return undefined;
  const leaving = new Set(removals.flatMap(({ lines }) => lines));
  const works = (placed: Placed | undefined): boolean =>
    placed !== undefined && !isRefused(obstaclesTo(placed, account, survey, leaving));
  const refused = declared.filter((each) => !works(placeOf(each, survey)));
  if (refused.length === 0) return undefined;

  const working = filesInUse(account, survey)
    .flatMap((file) => file.lines.map((line): Placed => ({ line, file })))
    .filter(({ line }) => line.key)
    .filter(works);
  const staying = working.filter(({ line }) => !leaving.has(line));
  const lost = refused.find(({ key }) => {
    const isCopy = ({ line }: Placed): boolean => line.key?.id === key?.id;
    return working.some(isCopy) && !staying.some(isCopy);
  });
  if (lost)
    return `sshd refuses ${lost.resource.ref} as it is declared, and the purge would remove the copy that works`;
  // Keys in a file that many share are not this user's, and a forced command is no way in.
  const personal = personalPaths(account, survey);
  const isWayIn = ({ line, file }: Placed): boolean =>
    personal.includes(file.path) && !parseKeyOptions(line.options).values.has('command');
  return refused.length === declared.length && !staying.some(isWayIn)
    ? 'sshd refuses every key that is declared for it'
    : undefined;
}

/** A new key takes the place of the one with its name. Throws if that one works, and no declared key would. */
export function requireSafeRotation(declared: DeclaredKey, old: KeyLine, file: KeyFile, survey: Survey): void {
  // With a target, the key itself does not need sshd's config.
  const reason = unlessFailing(() => {
    const [account = file.account] = accountsOpenedBy(declared, file.account, survey);
    const refusalOf = (each: DeclaredKey): string | undefined =>
      keyObstacles(each, account, survey).find(({ effect }) => effect === 'refused')?.reason;
    const refusal = refusalOf(declared);
    const isLast = refusal && keysMeantFor(account, survey).every(refusalOf);
    return isLast && !isRefused(obstaclesTo({ line: old, file }, account, survey)) ? refusal : undefined;
  });
  if (reason) throw new Failure(`the working key of this name in ${file.path} is not replaced, because ${reason}`);
}
