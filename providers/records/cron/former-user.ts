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

/** Whose job of this name a user's crontab has: this catalog's alone, another's, or nobody knows. */
export function holderOf(name: string, user: string, context: ReadContext): 'this' | 'other' | undefined {
  const origins = [...usersByCatalog(name, context)].filter(([, each]) => each === user);
  if (origins.length === 0) return undefined;
  return origins.every(([origin]) => origin === context.catalog.origin) ? 'this' : 'other';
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
