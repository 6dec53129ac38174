// What a list of mount options means, and whether the kernel's own spelling says the same.
import type { LiveMount } from '../../src/host/mountinfo.ts';
import type { FstabEntry } from './fstab.ts';

/** Flags that the kernel shows when they are on, each with the option that turns it off. */
const OPPOSITES = new Map([
  ['ro', 'rw'],
  ['nosuid', 'suid'],
  ['nodev', 'dev'],
  ['noexec', 'exec'],
  ['noatime', 'atime'],
  ['nodiratime', 'diratime'],
  ['nosymfollow', 'symfollow'],
  ['sync', 'async'],
]);
const TURNS_OFF = new Map([...OPPOSITES].map(([on, off]) => [off, on]));
const IMPLIED = new Map([
  ['user', ['nosuid', 'nodev', 'noexec']],
  ['users', ['nosuid', 'nodev', 'noexec']],
  ['owner', ['nosuid', 'nodev']],
  ['group', ['nosuid', 'nodev']],
]);
/** They say how to get a mount, and mean nothing to one that exists. */
const ONLY_TO_MOUNT = /^(r?bind|loop(=.*)?|offset=.*|sizelimit=.*|[bf]g|retry=.*|nofail)$/;
/** Read by mount(8), its helpers or systemd, and never by the kernel. */
const USERSPACE = /^(defaults|(no)?auto|_netdev|(no)?(users?|owner|group)|comment=.*|[xX]-.*|(no)?intr)$/;
const GENERIC = /^((no)?(relatime|strictatime|lazytime)|dirsync|r?(shared|private|slave|unbindable))$/;
/** Those whose flags the kernel, a helper or the boot process picks, so that unmentioned ones prove nothing. */
const CHOOSES_OWN_FLAGS =
  /^(fuse.*|proc|sysfs|devpts|devtmpfs|cgroup2?|securityfs|debugfs|tracefs|mqueue|hugetlbfs|bpf|pstore|configfs)$/;
const MAY_BE_READ_ONLY = /^(squashfs|iso9660|udf|erofs|cramfs|romfs|overlay)$/;
const UNIT_POWERS = 'kmgtpe';

/** Quotes protect commas, as in `context="a,b"`. */
export function splitOptions(options: string): string[] {
  return options.match(/(?:"[^"]*"|[^,])+/g) ?? [];
}

export function hasOption({ options }: FstabEntry, ...names: string[]): boolean {
  return splitOptions(options).some((option) => names.includes(option));
}

export function isBind(entry: FstabEntry): boolean {
  return hasOption(entry, 'bind', 'rbind');
}

export function isAutomounted(entry: FstabEntry): boolean {
  return hasOption(entry, 'x-systemd.automount', 'comment=systemd.automount');
}

export function isNfs(type: string): boolean {
  return type === 'nfs' || type === 'nfs4';
}

/** NFS and FUSE read their own options only when mounting; a remount can change just the common flags. */
export function remountsFlagsOnly(type: string): boolean {
  return isNfs(type) || type.startsWith('fuse');
}

/** The flags that the options speak of, on or off. The last word wins. */
function flagsOf(options: string): Map<string, boolean> {
  const flags = new Map<string, boolean>();
  for (const option of splitOptions(options)) {
    for (const flag of IMPLIED.get(option) ?? (OPPOSITES.has(option) ? [option] : [])) flags.set(flag, true);
    const off = TURNS_OFF.get(option) ?? (option === 'strictatime' ? 'noatime' : undefined);
    if (off) flags.set(off, false);
  }
  return flags;
}

export function flagsTurnedOn(options: string): string[] {
  return [...flagsOf(options)].flatMap(([flag, on]) => (on ? flag : []));
}

/** The options that the filesystem itself reads. */
export function filesystemOptions(options: string): string[] {
  const isCommon = (option: string): boolean => [ONLY_TO_MOUNT, USERSPACE, GENERIC].some((kind) => kind.test(option));
  return splitOptions(options).filter(
    (option) => !isCommon(option) && !OPPOSITES.has(option) && !TURNS_OFF.has(option),
  );
}

/** Equal for two lists that ask the same of the kernel. */
export function kernelMeaning(options: string): string {
  return [
    ...flagsTurnedOn(options),
    ...splitOptions(options).filter((option) => GENERIC.test(option)),
    ...filesystemOptions(options),
  ]
    .sort()
    .join();
}

/** The wanted options that the live mount is sure to lack. What the kernel does not show cannot drift. */
export function driftedOptions(wanted: FstabEntry, live: LiveMount): string[] {
  const bind = isBind(wanted);
  const shown = new Set(bind ? live.options : [...live.options, ...live.superOptions]);
  const flags = flagsOf(wanted.options);
  const drifted = [...OPPOSITES].flatMap(([flag, opposite]) => {
    if (flag === 'sync' && (bind || hasOption(wanted, 'noac'))) return [];
    if (flag === 'ro' && !bind && MAY_BE_READ_ONLY.test(live.type) && live.superOptions.includes('ro')) return [];
    // NFS turns access times off by itself.
    if (/atime$/.test(flag) && isNfs(live.type) && !flags.get(flag)) return [];
    // A bind starts with the flags of its source.
    const want = flags.get(flag) ?? (bind || CHOOSES_OWN_FLAGS.test(live.type) ? undefined : false);
    return want === undefined || want === shown.has(flag) ? [] : want ? flag : opposite;
  });
  return bind
    ? drifted
    : [...drifted, ...filesystemOptions(wanted.options).filter((option) => contradicts(live, option))];
}

function contradicts({ type, superOptions }: LiveMount, option: string): boolean {
  const [name = '', value = ''] = option.split('=');
  const differs = (key: string, same: (shown: string) => boolean): boolean => {
    const shown = superOptions.find((each) => each.startsWith(`${key}=`))?.slice(key.length + 1);
    return shown !== undefined && !same(shown);
  };
  if (type === 'tmpfs' && name === 'size') {
    // Rounded up to pages, and those are at most 64 KiB. A percentage is not compared.
    return differs(name, (shown) => !(bytesOf(shown) < bytesOf(value) || bytesOf(shown) >= bytesOf(value) + 65_536));
  }
  if (isNfs(type)) {
    // The rest, such as rsize, is negotiated with the server.
    if (name === 'vers' || name === 'nfsvers') return differs('vers', (shown) => `${shown}.`.startsWith(`${value}.`));
    return (option === 'hard' && superOptions.includes('soft')) || (option === 'soft' && superOptions.includes('hard'));
  }
  return /^(errors|commit)$/.test(name) && value !== '0' && differs(name, (shown) => shown === value);
}

/** NFS mounts of one server filesystem share these, and a new mount silently gets the first one's. */
export function overruledOptions(wanted: FstabEntry, live: LiveMount): string[] {
  const shared = isNfs(live.type)
    ? splitOptions(wanted.options).filter((option) => /^(timeo|retrans)=/.test(option))
    : [];
  return live.superOptions.length > 0 ? shared.filter((option) => !live.superOptions.includes(option)) : [];
}

function bytesOf(size: string): number {
  const [, digits, unit = ''] = /^(\d+)([kmgtpe]?)$/i.exec(size) ?? [];
  return Number(digits) * 1024 ** (unit ? UNIT_POWERS.indexOf(unit.toLowerCase()) + 1 : 0);
}

/** A remount replaces every flag, so those that the mount inherited are spelled out to stay. */
export function remountOptions(wanted: FstabEntry, previous: FstabEntry | undefined, live: LiveMount): string {
  const bind = isBind(wanted);
  const flags = flagsOf(wanted.options);
  const once = flagsOf(previous?.options ?? '');
  const inherits = bind || CHOOSES_OWN_FLAGS.test(live.type);
  const inherited = live.options.filter(
    (flag) => inherits && OPPOSITES.has(flag) && !flags.has(flag) && !once.get(flag),
  );
  // The kernel keeps the old atime setting unless it is given a new one.
  const resetsAtime = live.options.some(
    (flag) => /^no(dir)?atime$/.test(flag) && !flags.get(flag) && !inherited.includes(flag),
  );
  const unusable = remountsFlagsOnly(live.type) ? [...filesystemOptions(wanted.options), 'intr', 'nointr'] : [];
  return [
    'remount',
    ...(bind ? ['bind'] : []),
    ...(flags.has('ro') || inherited.includes('ro') ? [] : ['rw']),
    ...inherited,
    ...(resetsAtime ? ['relatime'] : []),
    ...splitOptions(wanted.options).filter((option) => !ONLY_TO_MOUNT.test(option) && !unusable.includes(option)),
  ].join(',');
}

/** A CIFS share's password may be among the options. */
export function withoutPasswords(text: string): string {
  return text.replace(/\b((?:pass|password2?|secret)=)[^,\s]+/g, '$1[redacted]');
}
