// Which of many open entries have an ACL or an extended attribute. Node has no calls for that, and a host may have only coreutils.
import { querySync } from '../commands/query.ts';

const FIRST_FD = 3;

const pathsOf = (fds: number[]): string[] => fds.map((_, index) => `/proc/self/fd/${FIRST_FD + index}`);

function fdsNamedIn(text: string, pattern: RegExp, fds: number[]): Set<number | undefined> {
  return new Set(Array.from(text.matchAll(pattern), ([, number]) => fds[Number(number) - FIRST_FD]));
}

/** The files and directories that `ls` lists with no mark after their mode. */
export function withoutAcl(fds: number[]): number[] {
  const { stdout, stderr } = querySync(['ls', '-dlnLU', '--quoting-style=literal', ...pathsOf(fds)], fds);
  const unmarked = fdsNamedIn(stdout, /^\S{10} .* \/proc\/self\/fd\/(\d+)$/gm, fds);
  return stderr === '' ? fds.filter((fd) => unmarked.has(fd)) : [];
}

/**
 * The files from which GNU's cp would carry no extended attribute. It is to copy those of each descriptor to the file
 * of the same name in its own fdinfo. That can hold none, so it complains of each file that has any. Only root may do this.
 */
export function withoutExtendedAttributes(fds: number[]): number[] {
  const cp = ['cp', '--verbose', '--attributes-only', '--preserve=xattr', '--target-directory=/proc/self/fdinfo'];
  const { status, stdout, stderr } = querySync([...cp, ...pathsOf(fds)], fds);
  const named = /\/proc\/self\/fd(?:info)?\/(\d+)/g;
  const complaints = stderr.split('\n').slice(0, -1);
  const isUnderstood = status === Math.min(complaints.length, 1) && complaints.every((line) => line.match(named));
  const [tried, refused] = [fdsNamedIn(stdout, named, fds), fdsNamedIn(stderr, named, fds)];
  return isUnderstood ? fds.filter((fd) => tried.has(fd) && !refused.has(fd)) : [];
}
