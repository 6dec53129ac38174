import type { Account, Change } from '../../../src/sdk/index.ts';

/** What the line of an account that comes or goes says of it. */
export function propertiesOf({ uid, shell, home }: Account, group: string, groups: string[]): Change['properties'] {
  return { uid: String(uid), gid: group, groups: groups.join(','), shell, home };
}
