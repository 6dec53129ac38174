// What we know of each type of filesystem.
import type { Host } from '../../../src/sdk/index.ts';

const IN_MEMORY = /^(tmpfs|ramfs|devtmpfs|hugetlbfs|mqueue|bpf)$/;
const OF_THE_KERNEL =
  /^(proc|sysfs|devpts|cgroup2?|securityfs|debugfs|tracefs|pstore|configfs|binfmt_misc|efivarfs|fusectl|rpc_pipefs|nfsd)$/;
const HELPER_DIRECTORIES = ['/sbin', '/sbin/fs.d', '/sbin/fs', '/usr/sbin'];
const FAMILIES: [RegExp, string][] = [
  [/^nfs4$/, 'nfs'],
  [/^ext[23]$/, 'ext4'],
  [/^(smb3|smbfs)$/, 'cifs'],
  [/^ntfs3$/, 'ntfs'],
  [/^msdos$/, 'vfat'],
  [/^fuse.*/, 'fuse'],
];

/** The same for the names that the kernel may show in place of one another. */
export function familyOf(type: string): string {
  return FAMILIES.find(([names]) => names.test(type))?.[1] ?? type;
}

export function isNfs(type: string): boolean {
  return familyOf(type) === 'nfs';
}

/** What it holds is gone once it is unmounted. */
export function livesInMemory(type: string): boolean {
  return IN_MEMORY.test(type);
}

/** Its source is only a label. */
export function hasNoDevice(type: string): boolean {
  return livesInMemory(type) || OF_THE_KERNEL.test(type) || type === 'overlay';
}

/** The kernel, a daemon or the boot process picks its flags, so that those not mentioned prove nothing. */
export function choosesOwnFlags(type: string): boolean {
  return OF_THE_KERNEL.test(type) || /^(fuse.*|devtmpfs|mqueue|hugetlbfs|bpf)$/.test(type);
}

export function isReadOnlyFormat(type: string): boolean {
  return /^(squashfs|iso9660|udf|erofs|cramfs|romfs)$/.test(type);
}

/** A remount succeeds with new options of its own, and changes few or none of them. */
export function ignoresRemount(type: string): boolean {
  return /^(xfs|vfat|msdos|exfat|overlay|hugetlbfs|iso9660)$/.test(type);
}

/** Whether mount(8) hands this type to a program, which may mount anything it likes. */
export function hasHelper(type: string, host: Host): boolean {
  const names = [type, type.replace(/\..*/, '')];
  return !type.includes('/') && names.some((name) => host.which(`mount.${name}`, HELPER_DIRECTORIES));
}
