import { readlinkSync } from 'node:fs';

/** The ids that give a process its rights. */
export interface Identity {
  uid: number;
  gid: number;
  groups: number[];
}

/** cron's PATH has no sbin directories, and that is where mount helpers and the shadow tools live. */
const SYSTEM_DIRECTORIES = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/usr/bin', '/sbin', '/bin'];

export function searchPath(): string[] {
  const inherited = (process.env.PATH ?? '').split(':').filter((directory) => directory.startsWith('/'));
  return [...new Set([...inherited, ...SYSTEM_DIRECTORIES])];
}

/** The environment for system tools. It fixes the locale, since the agent reads their messages. */
export function toolEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, PATH: searchPath().join(':'), LC_ALL: 'C.UTF-8', LANGUAGE: '' };
}

/** The environment for a program that has no deadline. The inherited PATH may begin on a dead server. */
export function coreutilsEnvironment(): NodeJS.ProcessEnv {
  return { ...toolEnvironment(), PATH: ['/usr/bin', '/bin', ...searchPath()].join(':') };
}

export function isRoot(): boolean {
  return process.geteuid?.() === 0;
}

/** The working directory, or the root directory if that has been removed. */
function currentDirectory(): string {
  try {
    return readlinkSync('/proc/self/cwd').endsWith(' (deleted)') ? '/' : process.cwd();
  } catch {
    return '/';
  }
}

/** Starts the Node that runs the agent, even if an upgrade has since replaced it. */
export function ownNode(): [string, ...string[]] {
  const isReplaced = readlinkSync('/proc/self/exe').endsWith(' (deleted)');
  // SELinux may allow Node to run only with --jitless.
  const flags = process.execArgv.filter((flag) => flag === '--jitless');
  return [isReplaced ? `/proc/${process.pid}/exe` : process.execPath, ...flags];
}

export function ownIdentity(): Identity {
  return { uid: process.geteuid?.() ?? 0, gid: process.getegid?.() ?? 0, groups: process.getgroups?.() ?? [] };
}

/** What the agent makes must not depend on the umask of whoever started it. `work` must be synchronous. */
export function withUmask<T>(work: () => T, umask = 0o022): T {
  const inherited = process.umask(umask);
  try {
    return work();
  } finally {
    process.umask(inherited);
  }
}

export const ownProcess = {
  isRoot,
  searchPath,
  identity: ownIdentity,
  directory: currentDirectory,
  variable: (name: string): string | undefined => process.env[name],
  parentPid: (): number => process.ppid,
};

export type OwnProcess = typeof ownProcess;
