// Whose crontab each catalog has a job in. A job's name alone cannot tell a former user from another catalog's.
import { isMapping, type ReadContext, type SyncPlan, unlessFailing } from '../../../src/sdk/index.ts';

const keyFor = (name: string): string => `users of the job ${name}`;

/** The job's user, by catalog. A catalog whose file is gone has none. */
function usersByCatalog(name: string, { host, catalog }: ReadContext): Map<string, string> {
  const stored = host.recall(keyFor(name));
  const exists = (origin: string): boolean =>
    origin === catalog.origin ||
    !origin.startsWith('/') ||
    unlessFailing(() => host.files.entry(host.files.resolve(origin)) === undefined) !== true;
  const entries = isMapping(stored) ? Object.entries(stored) : [];
  return new Map(entries.filter(([origin]) => exists(origin)).map(([origin, user]) => [origin, String(user)]));
}

/** Whether a catalog is known to have put a job of this name in this user's crontab. */
export function isClaimed(name: string, user: string, context: ReadContext): boolean {
  return [...usersByCatalog(name, context).values()].includes(user);
}

/** The other catalogs that have put a job of this name in another user's crontab, by that user. */
export function otherClaims(name: string, user: string, context: ReadContext): Map<string, string> {
  const others = [...usersByCatalog(name, context)].filter(
    ([origin, each]) => origin !== context.catalog.origin && each !== user,
  );
  return new Map(others.map(([origin, each]) => [each, origin]));
}

/** The user whom this catalog last gave the job. */
export function lastUser(name: string, context: ReadContext): string | undefined {
  return usersByCatalog(name, context).get(context.catalog.origin ?? '');
}

/** The other user whom this catalog last gave the job, unless another catalog gives it to that user too. */
export function formerUser(name: string, user: string, context: ReadContext): string | undefined {
  const users = usersByCatalog(name, context);
  const former = lastUser(name, context);
  return former !== user && [...users.values()].filter((each) => each === former).length === 1 ? former : undefined;
}

/** `user` is undefined once the job is gone. */
export function* rememberUser(name: string, user: string | undefined, context: ReadContext): SyncPlan {
  const { origin } = context.catalog;
  const users = usersByCatalog(name, context);
  if (origin === undefined || users.get(origin) === user) return;
  if (user === undefined) users.delete(origin);
  else users.set(origin, user);
  const value = users.size > 0 ? Object.fromEntries(users) : undefined;
  yield { unreported: [{ kind: 'remember', key: keyFor(name), value }] };
}
