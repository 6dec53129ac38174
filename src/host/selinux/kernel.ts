// What the kernel is asked and told directly, through selinuxfs and /proc.
import { closeSync, existsSync, openSync, readFileSync, readSync, writeFileSync, writeSync } from 'node:fs';
import { errorCode, Failure, reasonOf } from '../../common/problem.ts';
import type { MountTable } from '../mounts/table.ts';

const SELINUXFS = '/sys/fs/selinux';
const CREATION_LABEL = '/proc/thread-self/attr/fscreate';
export const CONFIG = '/etc/selinux/config';
/** In an answer about access: the domain's denials are only logged. */
const PERMISSIVE_DOMAIN = 1;

/** As libselinux decides it. A container is shown a read-only selinuxfs, to say that it should do nothing. */
export function isEnabled(mounts: MountTable): boolean {
  const mount = mounts.at(SELINUXFS);
  return mount?.type === 'selinuxfs' && !mount.options.includes('ro') && existsSync(CONFIG);
}

const setting = (name: string): string => readFileSync(`${SELINUXFS}/${name}`, 'latin1').trim();

export const hasRanges = (): boolean => setting('mls') === '1';

/** Undefined if the question holds a label that the policy does not know. */
function askKernel(file: string, question: string): string | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(`${SELINUXFS}/${file}`, 'r+');
    writeSync(fd, question);
    const answer = Buffer.alloc(4096);
    return answer.toString('utf8', 0, readSync(fd, answer)).replace(/\0.*/s, '');
  } catch (error) {
    if (errorCode(error) === 'EINVAL') return undefined;
    throw new Failure(`cannot consult the SELinux policy: ${reasonOf(error)}`);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** A label as the kernel spells it, without aliases. Undefined if the policy does not know it. */
export function canonical(label: string): string | undefined {
  return askKernel('context', label);
}

/** `logged` is a denial that is not enforced. */
export type Decision = 'allowed' | 'logged' | 'denied';

/** Undefined if the policy does not know one of the labels. */
export function decide(subject: string, object: string, kind: string, permissions: string[]): Decision | undefined {
  const answer = askKernel('access', `${subject} ${object} ${setting(`class/${kind}/index`)}`)?.split(' ');
  if (!answer) return undefined;
  const [allowed = 0, , , , , flags = 0] = answer.map((field) => Number.parseInt(field, 16));
  const isAllowed = (name: string): boolean =>
    ((allowed >>> (Number(setting(`class/${kind}/perms/${name}`)) - 1)) & 1) === 1;
  if (permissions.every(isAllowed)) return 'allowed';
  return setting('enforce') === '1' && !(flags & PERMISSIVE_DOMAIN) ? 'denied' : 'logged';
}

/** Whatever `create` makes has the label from its first moment. */
export function creatingWith<T>(label: string | undefined, create: () => T): T {
  if (label === undefined) return create();
  writeFileSync(CREATION_LABEL, label, { flag: 'r+' });
  try {
    return create();
  } finally {
    writeFileSync(CREATION_LABEL, '\n', { flag: 'r+' });
  }
}
