import { remembered, unique } from '../../src/common/collections.ts';
import { Failure, Missing } from '../../src/common/problem.ts';
import type { Account } from '../../src/host/account-files.ts';
import type { PlanContext, PurgeRule, Steps, Survey } from '../../src/provider/contract.ts';
import { type Params as ResourcesParams, ruleFrom, spares } from '../resources/schema.ts';
import { declaredAccount, requireMounted } from '../shared/order.ts';
import type { Params as UserParams } from '../user/schema.ts';
import type { KeyLine } from './authorized-keys.ts';
import { type DeclaredKey, declaredKeys } from './declared.ts';
import { destinationOf } from './destination.ts';
import { recallTargets, rememberTargets } from './history.ts';
import { fingerprintOf } from './key-blob.ts';
import { type KeyFile, openKeyFile, pathsOf } from './key-file.ts';
import { locationOf, otherWaysIn, sshdLocations } from './locations.ts';
import { isInPlace, placeKeys, removalOf } from './place.ts';
import { contentOwner, namesOf, otherReaders, trustedPath } from './sharing.ts';

/** Which files of an account are purged. */
interface Reach {
  sshd: boolean;
  listed: string[];
}

export function* purgeUserKeys(name: string, purge: true | string[], context: PlanContext): Steps {
  const account = context.host.accounts.user(name);
  if (account) yield* purgeAccount(account, reachOf(purge), context);
  else context.note('there is no such account, so it has no keys to purge');
}

export function* purgeAllKeys(rule: PurgeRule, context: PlanContext): Steps {
  // A config that cannot be understood fails here, once, and not for every account.
  for (const account of context.host.accounts.localUsers().slice(0, 1)) sshdLocations(account, context);
  for (const account of context.host.accounts.localUsers()) {
    try {
      if (covers(rule, account, context)) yield* purgeAccount(account, { sshd: true, listed: rule.locations }, context);
    } catch (error) {
      context.fail(error, `keys of ${account.name}`);
    }
  }
}

function reachOf(purge: true | string[]): Reach {
  return purge === true ? { sshd: true, listed: [] } : { sshd: false, listed: purge };
}

function covers(rule: PurgeRule, { uid }: Account, { host }: Survey): boolean {
  return !spares(
    rule,
    uid,
    host.cached('first uid', () => host.accounts.loginDefault('UID_MIN', 1000)),
    false,
  );
}

function pathsIn({ sshd, listed }: Reach, account: Account, survey: Survey): string[] {
  const locations = [
    ...(sshd ? sshdLocations(account, survey) : []),
    ...listed.map((pattern) => locationOf(pattern, account, 'the catalog')),
  ];
  return unique(pathsOf(locations, account, survey.host));
}

function presentKeysOf(name: string, { catalog }: Survey): DeclaredKey[] {
  return (
    declaredKeys(catalog)
      .byUser.get(name)
      ?.filter(({ present }) => present) ?? []
  );
}

/** Why purging this account now could lock its user out. */
function lockoutRisk(account: Account, context: PlanContext): string | undefined {
  const { byUser } = declaredKeys(context.catalog);
  // An unsupported key whose user cannot be read may be anyone's.
  for (const declared of [...(byUser.get(account.name) ?? []), ...(byUser.get('') ?? [])]) {
    const { resource, present, target, fault } = declared;
    if (resource.unsupported) return `${resource.ref} is not supported`;
    if (context.outcomeOf(resource) === 'failed' || fault) return `${resource.ref} failed`;
    if (present && !isInPlace(declared, openKeyFile(destinationOf(target, account, context), account, context.host))) {
      return `${resource.ref} is not in place`;
    }
  }
  return undefined;
}

function* purgeAccount(account: Account, reach: Reach, context: PlanContext): Steps {
  const { name } = account;
  // A command may have moved the key files since the keys had their turn.
  const applied = presentKeysOf(name, context).filter(({ resource }) => context.outcomeOf(resource) === 'applied');
  yield* placeKeys(
    applied.filter(({ fault }) => !fault),
    account,
    context,
  );
  const risk = lockoutRisk(account, context);
  if (risk) return context.warn(`the keys of ${name} are not purged, because ${risk}`);

  for (const { name: setting, value, origin } of reach.sshd ? otherWaysIn(account, context) : []) {
    warnOnce(`${origin}: ${setting} ${value} can still let in keys that no purge reaches`, context);
  }
  for (const path of pathsIn(reach, account, context)) {
    try {
      requireMounted(context.catalog.paths.resolve(path), context);
      yield* purgeFile(openKeyFile(path, account, context.host), context);
    } catch (error) {
      if (error instanceof Missing) throw error;
      context.fail(error, `keys of ${name}`);
    }
  }
  yield* purgeFormerTargets(account, context);
}

export function warnOnce(message: string, context: PlanContext, hint?: string): void {
  context.catalog.once(`warned ${message}`, () => context.warn(message, hint));
}

/** The lines of a file that no resource declares for it, second copies of declared ones included. */
export function undeclaredLines(file: KeyFile, survey: Survey): KeyLine[] {
  const { host, catalog } = survey;
  const reals = new Map<string, string | undefined>();
  const goesHere = ({ user, target }: DeclaredKey): boolean => {
    const own = user === file.account.name;
    // Another account's key belongs here only by root's say, never by that user's links.
    const real = remembered(reals, `${user}:${target}`, () => {
      const owner = own ? file.account : host.accounts.user(user);
      if (!owner) return undefined;
      try {
        const path = destinationOf(target, owner, survey);
        return own ? openKeyFile(path, owner, host).real : trustedPath(path, host.files);
      } catch (error) {
        // That key fails on its own turn.
        if (error instanceof Failure) return undefined;
        throw error;
      }
    });
    return real === file.real;
  };
  const seen = new Set<string>();
  return file.lines.filter(({ inert, spelling }) => {
    if (inert) return false;
    const declared = !seen.has(spelling) && declaredKeys(catalog).bySpelling.get(spelling)?.some(goesHere);
    seen.add(spelling);
    return !declared;
  });
}

function* purgeFile(file: KeyFile, context: PlanContext): Steps {
  const doomed = undeclaredLines(file, context);
  if (doomed.length === 0) return;
  const leave = (why: string): void =>
    warnOnce(`${file.path} is not purged, because ${why}; it has ${doomed.length} undeclared line(s)`, context);
  const owner = contentOwner(file, context);
  if (owner) return leave(`${owner.ref} sets its content`);
  const others = otherReaders([file.path, file.real], file.account, context).filter(
    (other) => !isPurgedFrom(file, other, context),
  );
  if (others.length > 0) return leave(`sshd also reads it for ${namesOf(others)}`);
  yield removalOf(file, new Set(doomed), 'purge');
}

/** Whether this run purges the same file for that account too. */
function isPurgedFrom({ real }: KeyFile, other: Account, context: PlanContext): boolean {
  const { catalog, host } = context;
  if (!host.accounts.localUser(other.name)) return false;
  const user = declaredAccount<UserParams>('User', other.name, catalog);
  const everyone = catalog.all<ResourcesParams>('Resources').find(({ name }) => name === 'ssh_authorized_key');
  const own = user && context.willApply(user) ? user.params.purge_ssh_keys : undefined;
  const general =
    everyone?.params.purge && context.willApply(everyone) && covers(ruleFrom(everyone.params), other, context);
  const listed =
    Array.isArray(own) && pathsIn(reachOf(own), other, context).some((path) => trustedPath(path, host.files) === real);
  return (general || own === true || listed) && lockoutRisk(other, context) === undefined;
}

/** In a file that sshd does not read for the account, only what an earlier run put there is ours to remove. */
function* purgeFormerTargets(account: Account, context: PlanContext): Steps {
  const history = recallTargets(account.name, context.host);
  let shrunk = false;
  for (const [path, fingerprints] of history) {
    const current = new Set(
      presentKeysOf(account.name, context).flatMap(({ target, key }) =>
        target === path && key ? fingerprintOf(key) : [],
      ),
    );
    const dropped = new Set([...fingerprints].filter((fingerprint) => !current.has(fingerprint)));
    if (dropped.size === 0) continue;
    requireMounted(context.catalog.paths.resolve(path), context);
    const file = openKeyFile(path, account, context.host);
    const doomed = undeclaredLines(file, context).filter(({ key }) => key && dropped.has(fingerprintOf(key)));
    const owner = contentOwner(file, context);
    if (doomed.length > 0 && owner) context.warn(`${path} is not purged, because ${owner.ref} sets its content`);
    else if (doomed.length > 0) yield removalOf(file, new Set(doomed), 'purge');
    history.set(path, current);
    shrunk = true;
  }
  if (shrunk) yield rememberTargets(account.name, history);
}
