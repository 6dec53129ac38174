// Node has no calls for ACLs or extended attributes, so cp copies them between two open files or empty directories.
import { closeSync, constants, fchmodSync, fstatSync, openSync } from 'node:fs';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import { type CommandResult, querySync } from '../commands/query.ts';
import { withSteadyName } from './steady-name.ts';

const DIRECTORIES = ['/proc/self/fd/3/.', '/proc/self/fd/4/.'];
const ACL_STAYS = 'this cp cannot remove an inherited ACL; install the package acl';

let isGnu: boolean | undefined;

/** Any other, such as that of uutils, takes no descriptor for a file, and never removes an ACL. */
export function hasGnuCp(): boolean {
  isGnu ??= querySync(['cp', '--version']).stdout.includes('GNU coreutils');
  return isGnu;
}

/** `lacksAcl` says that `to` is known to have inherited none. */
export function copyAttributes(from: number, to: number, lacksAcl?: boolean): CommandResult {
  const isDirectory = fstatSync(from).isDirectory();
  try {
    return hasGnuCp() ? copyWithGnu(from, to, isDirectory, lacksAcl) : copyWithoutGnu(from, to, isDirectory);
  } catch (error) {
    return { status: 1, stdout: '', stderr: error instanceof Failure ? error.message : reasonOf(error) };
  }
}

/** Version 9.1 removes an ACL that the source lacks, and so can do without setfacl. Version 9.7 leaves it. */
function copyWithGnu(from: number, to: number, isDirectory: boolean, lacksAcl?: boolean): CommandResult {
  const operands = isDirectory
    ? ['--recursive', '--no-target-directory', ...DIRECTORIES]
    : ['/proc/self/fd/3', '/proc/self/fd/4'];
  const isPlain = lacksAcl || tryToDropAcl(to);
  const result = querySync(['cp', '--attributes-only', '--preserve=mode,xattr', ...operands], [from, to]);
  if (!isPlain && hasAcl(to) && !hasAcl(from)) throw new Failure(ACL_STAYS);
  return result;
}

/** To uutils an ACL is an extended attribute like any other. */
function copyWithoutGnu(from: number, to: number, isDirectory: boolean): CommandResult {
  const cp = ['cp', '--attributes-only', '--no-dereference', '--preserve=xattr'];
  const { size, mode } = fstatSync(to);
  // It would open a read-only entry to everyone while it works.
  if ((mode & 0o222) === 0) fchmodSync(to, mode | 0o200);
  if (isDirectory) {
    dropAcl(to, '.');
    return querySync([...cp, '--recursive', ...DIRECTORIES], [from, to]);
  }
  const result = withSteadyName(from, (fromDirectory, fromName) =>
    withSteadyName(to, (toDirectory, toName) => {
      dropAcl(toDirectory, toName);
      const operands = [`/proc/self/fd/3/${fromName}`, `/proc/self/fd/4/${toName}`];
      return querySync([...cp, ...operands], [fromDirectory, toDirectory]);
    }),
  );
  // Later versions empty the file when an attribute is refused, so that no failure is harmless.
  if (fstatSync(to).size !== size) throw new Failure(`${result.stderr}cp has emptied the copy`);
  return result;
}

const pathOf = (name?: string): string => (name ? `/proc/self/fd/3/${name}` : '/proc/self/fd/3');

/** Of the open entry, or of that name in it. */
function hasAcl(fd: number, name?: string): boolean {
  const { status, stdout, stderr } = querySync(['ls', '-dlnL', pathOf(name)], [fd]);
  if (status !== 0) throw new Failure(stderr);
  return stdout[10] === '+';
}

/** A new entry takes an ACL from its directory, which would let in users whom the old one kept out. */
function tryToDropAcl(fd: number, name?: string): boolean {
  if (!hasAcl(fd, name)) return true;
  try {
    const result = querySync(['setfacl', '--remove-all', '--remove-default', pathOf(name)], [fd]);
    if (result.status !== 0) throw new Failure(result.stderr);
    return true;
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    return false;
  }
}

function dropAcl(directory: number, name: string): void {
  if (!tryToDropAcl(directory, name)) throw new Failure(ACL_STAYS);
}

/** Copies files whole into an empty directory that only the agent can reach. Tells whether all of them are there. */
export function copyWithAttributes(files: string[], directory: string): boolean {
  const fd = openSync(directory, constants.O_RDONLY | constants.O_DIRECTORY);
  try {
    if (!tryToDropAcl(fd)) return false;
  } finally {
    closeSync(fd);
  }
  const argv = ['cp', '--preserve=mode,ownership,xattr', `--target-directory=${directory}`, '--', ...files];
  return querySync(argv).status === 0;
}
