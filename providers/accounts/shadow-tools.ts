import { type Command, type RunCommand, run } from '../../src/sdk/index.ts';

/** The shadow tools give a held lock one try. */
export function shadowTool(argv: string[], input?: string): Command {
  return { argv, input, retry: { tries: 16, pauseSeconds: 1.5, onlyIfOutput: /cannot lock|try again later/ } };
}

/** Makes useradd or groupadd look only at the local files, as they do under any prefix but a plain `/`. */
export const LOCAL_FILES_ONLY = ['--prefix', '/.'];

/** `gid` is the one that `options` name, or that groupadd is expected to pick. */
export function groupCreation(name: string, gid: number, options: string[] = ['--gid', String(gid)]): RunCommand {
  const group = { name, gid, members: [], local: true };
  return run(shadowTool(['groupadd', ...options, '--', name]), [{ kind: 'group', name, group }]);
}

export const ACCOUNT_FILES = ['/etc/passwd', '/etc/shadow', '/etc/group', '/etc/gshadow'];
