import type { PlanContext } from '../../src/sdk/index.ts';

/** For a user or group that is declared absent, once the local files do not have it. */
export function reportIfInDirectory(database: 'passwd' | 'group', name: string, context: PlanContext): void {
  const { accounts } = context.host;
  if (!accounts.hasDirectory(database) || !(database === 'passwd' ? accounts.user(name) : accounts.group(name))) return;
  context.notDone(
    `${name} comes from a directory service and must be removed there`,
    "with 'forcelocal', only the local files count",
  );
}
