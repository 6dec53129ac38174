// Under SELinux, tools such as mount and sshd run confined, and may not use the sockets that Node gives a child for
// its input and output. They get /dev/null in their place, and nothing says so. An ordinary pipe they may use.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { coreutilsEnvironment } from '../own-process.ts';

let hasSelinux: boolean | undefined;

export function mayBeConfined(): boolean {
  hasSelinux ??= existsSync('/sys/fs/selinux/enforce');
  return hasSelinux;
}

/** Node cannot make such a pipe, so a shell does. `open` is given a path to it. */
export function withShellPipe<T>(open: (path: string) => T): T {
  const script = ': | { exec 3<&0; sleep 60 >/dev/null 2>&1 & echo $!; }';
  const holder = Number(spawnSync('/bin/sh', ['-c', script], { env: coreutilsEnvironment(), encoding: 'utf8' }).stdout);
  try {
    return open(`/proc/${holder}/fd/3`);
  } finally {
    if (holder > 0) process.kill(holder, 'SIGKILL');
  }
}

/** The same command with both its outputs passed through pipes. For what leaves no daemon behind. */
export function throughPipes(argv: string[]): string[] {
  const run = '{ "$@" 3>&- 4>&- 5>&-; echo $? >&5; } 2>&1 >&4 | cat >&2';
  return ['/bin/sh', '-c', `exec 3>&1; exit $({ { ${run}; } 4>&1 | cat >&3; } 5>&1)`, 'sh', ...argv];
}
