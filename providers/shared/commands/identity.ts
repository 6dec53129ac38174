import { Failure, type Host, type Identity } from '../../../src/sdk/index.ts';

/** Undefined if it runs as the agent does. */
export function identityOfCommand(
  { params: { user, group } }: { params: { user?: string; group?: string } },
  { accounts, agent }: Host,
): Identity | undefined {
  if (user === undefined && group === undefined) return undefined;
  const own = agent.identity();
  const base = user === undefined ? own : accounts.identity(accounts.requireUser(user));
  const identity = group === undefined ? base : { ...base, gid: accounts.gid(group) };
  if (agent.isRoot()) return identity.uid === 0 && identity.gid === own.gid ? undefined : identity;
  if (identity.uid === own.uid && (group === undefined || identity.gid === own.gid)) return undefined;
  throw new Failure('only root can run a command as another user or group', { code: 'EPERM' });
}
