import { type Command, type Host, type RunCommand, run } from '../../src/sdk/index.ts';
import { requireAcceptedName } from './abilities.ts';
import { accountReversal } from './undo/record.ts';

/** The shadow tools give a held lock one try. */
export function shadowTool(argv: string[], input?: string): Command {
  return { argv, input, retry: { tries: 16, pauseSeconds: 1.5, onlyIfOutput: /cannot lock|try again later/ } };
}

/** Makes useradd or groupadd look only at the local files, as they do under any prefix but a plain `/`. */
export const LOCAL_FILES_ONLY = ['--prefix', '/.'];

/** `gid` is the one that `options` name, or that groupadd is expected to pick. */
export function groupCreation(
  name: string,
  gid: number,
  host: Host,
  options: string[] = ['--gid', String(gid)],
  shownAs?: string,
): RunCommand {
  const group = { name, gid, members: [], local: true };
  return {
    ...run(shadowTool(['groupadd', ...options, '--', name]), [{ kind: 'group', name, group }]),
    undo: accountReversal({ did: 'create group', name, shownAs, gid, at: Date.now() }),
    outcome: () => host.accounts.localGroup(name)?.gid,
    foresee: () => requireAcceptedName('groupadd', name, host),
  };
}

/** For a group that was there before, whoever else has its name or its gid. */
export function localGroupOptions(name: string, gid: number, { accounts }: Host): string[] {
  return [...(accounts.group(name) ? LOCAL_FILES_ONLY : []), '--gid', String(gid), '--non-unique'];
}

export const ACCOUNT_FILES = ['/etc/passwd', '/etc/shadow', '/etc/group', '/etc/gshadow'];
