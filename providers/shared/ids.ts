import type { Accounts } from '../../src/host/accounts.ts';

/** The id that useradd or groupadd would pick, for a dry run to go on with. */
export function nextFreeId(kind: 'UID' | 'GID', system: boolean, accounts: Accounts): number {
  const taken =
    kind === 'UID' ? accounts.localUsers().map(({ uid }) => uid) : accounts.localGroups().map(({ gid }) => gid);
  const first = accounts.loginDefault(`${kind}_MIN`, 1000);
  const last = accounts.loginDefault(`${kind}_MAX`, 60_000);
  if (!system) return taken.reduce((highest, id) => (id <= last ? Math.max(highest, id) : highest), first - 1) + 1;
  let id = first - 1;
  while (taken.includes(id)) id--;
  return id;
}
