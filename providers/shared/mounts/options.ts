// What a list of mount options means.
import type { FstabEntry } from '../../../src/sdk/index.ts';
import { isPassword } from './secrets.ts';

/** Flags that the kernel shows when they are on, each with the option that turns it off. All but `sync` are one mount's own. */
export const OPPOSITES = new Map([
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
/** They say which part of a source is mounted. With another value it is another filesystem. */
const SELECTS = /^(offset|sizelimit|subvol|subvolid|lowerdir\+?|upperdir|workdir|X-mount\.subdir)=/;
/** They say how to get a mount, and mean nothing to one that exists. */
const ONLY_TO_MOUNT = /^(r?bind|loop(=.*)?|[bf]g|retry=.*|nofail|cred(entials)?=.*|secretfile=.*)$/;
/** Read by mount(8), its helpers or systemd, and never by the kernel. */
const USERSPACE = /^(defaults|(no)?auto|_netdev|(no)?(users?|owner|group)|comment=.*|[xX]-.*|(no)?intr)$/;
/** Of one mount, like the flags, but not simply on or off. */
const MODES = /^((no)?(relatime|strictatime)|r?(shared|private|slave|unbindable))$/;
const UNIT_POWERS = 'kmgtpe';

type HasOptions = Pick<FstabEntry, 'options'>;

/** Quotes protect commas, as in `context="a,b"`. So does doubling them, in a password. */
export function splitOptions(options: string): string[] {
  return options.match(/pass\w*=(?:"[^"]*"|,,|[^,])*|(?:"[^"]*"|[^,])+/gi) ?? [];
}

export function hasOption({ options }: HasOptions, ...names: string[]): boolean {
  return splitOptions(options).some((option) => names.includes(option));
}

/** The last word wins. */
export function valueIn(options: string[], name: string): string | undefined {
  return options.findLast((option) => option.startsWith(`${name}=`))?.slice(name.length + 1);
}

export function nameIn(option: string): string {
  return option.replace(/=.*/s, '');
}

/** `nodiscard` for `discard`, and the other way round. */
export function negationOf(name: string): string {
  return name.startsWith('no') ? name.slice(2) : `no${name}`;
}

/** What an option speaks of: the same for `commit=5` and `commit=30`, and for `discard` and `nodiscard`. */
export function subjectOf(option: string): string {
  return nameIn(option).replace(/^no/, '');
}

export function isBind(entry: HasOptions): boolean {
  return hasOption(entry, 'bind', 'rbind');
}

export function isAutomounted(entry: FstabEntry): boolean {
  return hasOption(entry, 'x-systemd.automount', 'comment=systemd.automount');
}

/** The flags that the options speak of, on or off. The last word wins. */
export function flagsOf(options: string): Map<string, boolean> {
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

export function modesOf(options: string): string[] {
  return splitOptions(options).filter((option) => MODES.test(option));
}

export function selectorsOf(options: string): string[] {
  return splitOptions(options).filter((option) => SELECTS.test(option));
}

/** The options that the filesystem itself reads, and that all of its mounts share. The last word on each wins. */
export function filesystemOptions(options: string): string[] {
  const isCommon = (option: string): boolean =>
    [SELECTS, ONLY_TO_MOUNT, USERSPACE, MODES].some((kind) => kind.test(option)) ||
    OPPOSITES.has(option) ||
    TURNS_OFF.has(option) ||
    isPassword(option);
  const own = splitOptions(options)
    .filter((option) => !isCommon(option))
    .map((option) =>
      option.replace(/^(barrier|auto_da_alloc)=([01])$/, (_, name, on) => (on === '1' ? name : `no${name}`)),
    );
  return [...new Map(own.map((option) => [subjectOf(option), option])).values()];
}

/** Equal for two lists that ask the same of a filesystem that is mounted. */
export function kernelMeaning(options: string): string {
  return [...flagsTurnedOn(options), ...modesOf(options), ...filesystemOptions(options)].sort().join();
}

/** NaN unless it is a number, with or without a binary unit. */
export function bytesOf(size: string): number {
  const [, digits, unit = ''] = /^(\d+)(?:([kmgtpe])(?:ib)?)?$/i.exec(size) ?? [];
  return Number(digits) * 1024 ** (unit ? UNIT_POWERS.indexOf(unit.toLowerCase()) + 1 : 0);
}

/** Whether a space stands where a comma was meant, or beside one. One inside a value, such as a path, is fine. */
export function hasStraySpace(options: string): boolean {
  return splitOptions(options).some((option) => {
    const unquoted = option.replace(/"[^"]*"/g, '""');
    return (
      /^[^=]*\s|\s$/.test(unquoted) ||
      (!isPassword(option) &&
        /\s(no(suid|dev|exec|atime|diratime|fail|auto)|r[ow]|[\w.-]+=.*)$/.test(unquoted) &&
        !/^\w*command=/.test(option))
    );
  });
}
