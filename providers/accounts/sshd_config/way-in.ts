// A setting that closes the old way in waits for the users, groups and keys of the new one.
import {
  Missing,
  type PlanContext,
  type ReadContext,
  type Resource,
  unique,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { declaredAccount } from '../../shared/accounts/relations.ts';
import { groupsListing } from '../declared-groups.ts';
import { accountNameOf } from '../keys/declared/expected-account.ts';
import { placedLineOf } from '../keys/declared/intended.ts';
import { type DeclaredKey, declaredKeys } from '../keys/declared/keys.ts';
import { parseCriteria } from '../keys/sshd/config.ts';
import { matcherFor, matchesPattern } from '../keys/sshd/match.ts';
import { splitWords } from '../keys/sshd/words.ts';
import { fileObstacles } from '../keys/verdict/file.ts';
import { keyObstacles } from '../keys/verdict/key.ts';
import type { Params as UserParams } from '../user/schema.ts';
import { hasExpired } from '../user/shut-out.ts';
import { NO_LOGIN } from '../user/usermod.ts';
import { narrows } from './narrowing.ts';
import type { Params } from './schema.ts';
import { SETTING, type Wanted, wantedBy } from './wanted.ts';

/** An account as the catalog means it to be. */
interface Person {
  name: string;
  user: Resource<UserParams> | undefined;
  groups: string[];
  keys: DeclaredKey[];
}

/** All that a new way in may rest on. */
export function makersOfAccess({ catalog }: ReadContext): Resource[] {
  return ['Group', 'User', 'Ssh_authorized_key']
    .flatMap((type) => catalog.all<{ ensure?: string }>(type))
    .filter(({ params }) => params.ensure !== 'absent');
}

function personOf(name: string, keys: DeclaredKey[], { catalog, host: { accounts } }: ReadContext): Person {
  const user = declaredAccount<UserParams>('User', name, catalog);
  const { gid = String(accounts.localUser(name)?.gid ?? name), groups = [], membership } = user?.params ?? {};
  const declared = [gid, ...groups].map((key) => accounts.group(key)?.name ?? key);
  const others = [...groupsListing(name, catalog), ...(membership === 'inclusive' ? [] : accounts.memberships(name))];
  return { name, user, keys, groups: [...declared, ...others.map((group) => group.name)] };
}

function declaredPeople(context: ReadContext): Person[] {
  const { catalog } = context;
  const keys = new Map(catalog.all('User').map(({ name }): [string, DeclaredKey[]] => [name, []]));
  for (const key of declaredKeys(catalog).all.filter(({ present, user }) => present && user)) {
    const name = accountNameOf(key.user, context);
    keys.set(name, [...(keys.get(name) ?? []), key]);
  }
  return [...keys].map(([name, own]) => personOf(name, own, context));
}

function appliesTo({ condition }: Wanted, { name, groups }: Person): boolean {
  const criteria = condition ? parseCriteria(splitWords(condition)) : [];
  const holds = matcherFor({ name, groups: () => groups, release: () => undefined });
  return typeof criteria === 'string' || criteria.every((each) => holds(each) !== false);
}

function lists({ keyword, values }: Wanted, { name, groups }: Person): boolean {
  return keyword.endsWith('users')
    ? values.some((value) => matchesPattern(name, value.replace(/@[^@]*$/, '')))
    : values.some((value) => groups.some((group) => matchesPattern(group, value)));
}

/** Whether the catalog itself keeps the person out. */
function isShutOut(person: Person, settings: Wanted[]): boolean {
  const { ensure, shell = '', expiry } = person.user?.params ?? {};
  if (ensure === 'absent' || NO_LOGIN.test(shell) || hasExpired(expiry)) return true;
  const of = (keyword: string): Wanted[] =>
    settings.filter((each) => each.keyword === keyword && !each.isAbsent && appliesTo(each, person));
  const always = (keyword: string): Wanted[] => of(keyword).filter(({ condition }) => !condition);
  const isListed = (each: Wanted): boolean => lists(each, person);
  const rootLogin = of('permitrootlogin').map(({ values }) => values.join().toLowerCase());
  return (
    (person.name === 'root' && always('permitrootlogin').length > 0 && rootLogin.every((value) => value === 'no')) ||
    ['denyusers', 'denygroups'].some((keyword) => always(keyword).some(isListed)) ||
    ['allowusers', 'allowgroups'].some((keyword) => always(keyword).length > 0 && !of(keyword).some(isListed))
  );
}

function faultOf(resource: Resource | undefined, { outcomeOf }: PlanContext): string | undefined {
  const outcome = resource && outcomeOf(resource);
  if (outcome === 'failed') return `${resource?.ref} failed`;
  return outcome === 'skipped' ? `${resource?.ref} was skipped` : undefined;
}

/** What stands against the account as a whole is left out, since that may be the very setting that is to change. */
function faultOfKey(key: DeclaredKey, name: string, context: PlanContext): string | undefined {
  const { resource } = key;
  // The catalog has ordered it after the setting.
  if (context.outcomeOf(resource) === 'pending' && context.willApply(resource)) return undefined;
  if (context.outcomeOf(resource) === 'failed') return faultOf(resource, context);
  if (resource.unsupported) return undefined;
  const account = context.host.accounts.user(name);
  const placed = account && placedLineOf(key, context);
  if (!account || !placed) return `${resource.ref} is not in place`;
  const obstacles = unlessFailing(() => [
    ...keyObstacles(placed.line, account, context),
    ...fileObstacles(placed.file, account, context),
  ]);
  return obstacles?.some(({ effect }) => effect === 'refused') ? `sshd refuses ${resource.ref}` : undefined;
}

function faultsBehind(wanted: Wanted, context: PlanContext): string[] {
  const { catalog } = context;
  const settings = catalog.all<Params>(SETTING).map(wantedBy);
  const isList = wanted.keyword.startsWith('allow');
  const groups = makersOfAccess(context).filter(
    ({ type, name }) =>
      type === 'Group' && wanted.keyword === 'allowgroups' && wanted.values.some((it) => matchesPattern(name, it)),
  );
  // Whoever loses root's login comes in by another account, wherever the setting stands.
  const isConcerned = (person: Person): boolean => wanted.keyword === 'permitrootlogin' || appliesTo(wanted, person);
  const logsIn = (person: Person): boolean =>
    isList ? lists(wanted, person) : person.keys.length > 0 || /^[^!*]/.test(person.user?.params.password ?? '');
  const people = declaredPeople(context).filter(
    (person) => isConcerned(person) && logsIn(person) && !isShutOut(person, settings),
  );
  return unique([
    ...groups.map((group) => faultOf(group, context)),
    ...people.map(({ user }) => faultOf(user, context)),
    ...people.flatMap(({ name, keys }) => keys.map((key) => faultOfKey(key, name, context))),
  ]).filter((fault) => fault !== undefined);
}

/** Why the setting must not be written yet. `current` are the values that its lines have now. */
export function holdOn(wanted: Wanted, current: string[], context: PlanContext): Missing | undefined {
  if (!narrows(wanted)) return undefined;
  const keepsAll = wanted.appends || current.every((value) => wanted.values.includes(value));
  // A list that only grows shuts nobody out, and nor does a new comment.
  if (current.length > 0 && (wanted.keyword.startsWith('allow') ? keepsAll : current.join() === wanted.values.join()))
    return undefined;
  const [fault] = faultsBehind(wanted, context);
  if (!fault) return undefined;
  return new Missing(`${wanted.key} is not changed, because ${fault} and someone could be locked out`, {
    hint: 'put that right, or take it out of the catalog',
  });
}
