// Removing and renumbering a group, for a run and for an undo.
import {
  type Change,
  type Effect,
  Failure,
  type Group,
  type Host,
  run,
  unlessFailing,
} from '../../../src/sdk/index.ts';
import { shadowTool } from '../shadow-tools.ts';
import { accountReversal } from '../undo/record.ts';

function hasPasswordOrAdministrators(name: string, { files }: Host): boolean {
  const lines = unlessFailing(() => files.readText('/etc/gshadow'))?.split('\n');
  const [, password = '', administrators = ''] = lines?.find((line) => line.startsWith(`${name}:`))?.split(':') ?? [];
  return !/^[!*x]*$/.test(password) || administrators !== '';
}

const sharesGid = (gid: number, { accounts }: Host): boolean => accounts.localGroupsById(gid).length > 1;

/** `shownAs` names the group where the resource is not its own. */
export function groupRemoval({ name, gid, members }: Group, host: Host, shownAs?: string): Change {
  const [user] = host.accounts.primaryMembers(gid);
  if (user) throw new Failure(`the group ${name} cannot be removed: it is the primary group of ${user.name}`);
  const [sharesId, hadGshadow] = [sharesGid(gid, host), hasPasswordOrAdministrators(name, host)];
  const undo = accountReversal({ did: 'remove group', name, shownAs, gid, members, sharesId, hadGshadow });
  if (hadGshadow) undo.caveat = `the password and administrators of the group ${name} would not come back`;
  const action = run(shadowTool(['groupdel', '--', name]), [{ kind: 'group', name, group: undefined }]);
  return {
    what: 'ensure',
    path: shownAs,
    from: 'present',
    to: 'absent',
    properties: { gid: String(gid), members: members.join(',') },
    actions: [{ ...action, undo, access: 'changes' }],
  };
}

export function renumberingOf(existing: Group, gid: number, mayShare: boolean, host: Host): Change {
  const { name, gid: from } = existing;
  const moved = host.accounts
    .primaryMembers(from)
    .map((user): Effect => ({ kind: 'account', name: user.name, account: { ...user, gid } }));
  const argv = ['groupmod', '--gid', String(gid), ...(mayShare ? ['--non-unique'] : []), '--', name];
  const action = run(shadowTool(argv), [{ kind: 'group', name, group: { ...existing, gid } }, ...moved]);
  const undo = accountReversal({ did: 'renumber group', name, from, to: gid, sharesId: sharesGid(from, host) });
  return { what: 'gid', from: String(from), to: String(gid), actions: [{ ...action, undo }] };
}
