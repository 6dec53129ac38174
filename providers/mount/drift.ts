// Whether the kernel's own spelling of a mount's options says the same as the catalog's.
import { type FstabEntry, isRemote, type LiveMount } from '../../src/sdk/index.ts';
import {
  bytesOf,
  filesystemOptions,
  flagsOf,
  hasOption,
  isBind,
  modesOf,
  nameIn,
  negationOf,
  OPPOSITES,
  splitOptions,
  valueIn,
} from '../shared/mounts/options.ts';
import { choosesOwnFlags, isNfs, isReadOnlyFormat } from '../shared/mounts/types.ts';

/** What else bears on a mount's flags. */
export interface Circumstances {
  /** The flags that it may have without being asked to. If unknown, a bind may have any. */
  inherited?: string[];
  isWriteProtected?: boolean;
  /** The host's, from which a tmpfs takes its default size. */
  memoryBytes: number;
}

const LARGEST_PAGE = 65_536;
const HIDEPID = new Map([
  ['0', 'off'],
  ['1', 'noaccess'],
  ['2', 'invisible'],
  ['4', 'ptraceable'],
]);
/** What the kernel shows for them. */
const SYNONYMS = new Map([
  ['uquota', 'usrquota'],
  ['quota', 'usrquota'],
  ['gquota', 'grpquota'],
  ['pquota', 'prjquota'],
  ['bsdgroups', 'grpid'],
]);
/** The kernel rounds these, maps them into a namespace, or drops them where the device has no use for them. */
const ADJUSTED = /^([ug]id|res[ug]id|stripe|sunit|swidth|\w*size|\w*discard|commit=0$|max_inline|nls)\b/;
/** Shown whether or not they were asked for. */
const SHOWN_BY_DEFAULT =
  /^(attr2|inode64|logbufs=8|logbsize=32k|noquota|(sunit|swidth|stripe|codepage|iocharset|pagesize)=.*|space_cache.*|ssd|discard=async|shortname=mixed|utf8|[ufd]mask=0*22|data=ordered|uuid=on|nouserxattr|ptmxmode=0+)$/;
const SWITCHES =
  /^(no)?(delalloc|discard|barrier|auto_da_alloc|block_validity|dioread_nolock|grpid|autodefrag|flushoncommit)$/;

/** Options that only set up the root directory, and that no remount reads. */
export function describesRoot(option: string, type: string): boolean {
  return /^(tmpfs|ramfs|hugetlbfs)$/.test(type) && /^(mode|uid|gid)=/.test(option);
}

/** Whether it is read-only whatever it is asked to be. */
function staysReadOnly({ type, superOptions }: LiveMount, { isWriteProtected }: Circumstances): boolean {
  const hasNoUpperLayer = type === 'overlay' && valueIn(superOptions, 'upperdir') === undefined;
  return superOptions.includes('ro') && (isReadOnlyFormat(type) || hasNoUpperLayer || isWriteProtected === true);
}

/** For each flag, whether the mount is to have it. Undefined where either will do. */
export function wantedFlags(
  wanted: FstabEntry,
  live: LiveMount,
  circumstances: Circumstances,
): Map<string, boolean | undefined> {
  const bind = isBind(wanted);
  const flags = flagsOf(wanted.options);
  const { inherited = bind || choosesOwnFlags(live.type) ? [...OPPOSITES.keys()] : [] } = circumstances;
  const want = (flag: string): boolean | undefined => {
    if (flag === 'sync' && (bind || hasOption(wanted, 'noac'))) return undefined;
    const insists = flags.get('ro') === false && circumstances.isWriteProtected && !isReadOnlyFormat(live.type);
    if (flag === 'ro' && !bind && !insists && staysReadOnly(live, circumstances)) return undefined;
    // NFS turns access times off by itself.
    if (/atime$/.test(flag) && isNfs(live.type) && !flags.get(flag)) return undefined;
    return flags.get(flag) ?? (inherited.includes(flag) ? undefined : false);
  };
  return new Map([...OPPOSITES.keys()].map((flag) => [flag, want(flag)]));
}

/** The wanted options that the live mount is sure to lack. What the kernel does not show cannot drift. */
export function driftedOptions(wanted: FstabEntry, live: LiveMount, circumstances: Circumstances): string[] {
  const bind = isBind(wanted);
  const shown = new Set(bind ? live.options : [...live.options, ...live.superOptions]);
  const flags = [...wantedFlags(wanted, live, circumstances)].flatMap(([flag, on]) =>
    on === undefined || on === shown.has(flag) ? [] : on ? flag : (OPPOSITES.get(flag) ?? []),
  );
  const atime = hasOption(wanted, 'strictatime') && shown.has('relatime') ? ['strictatime'] : [];
  const own = bind
    ? []
    : filesystemOptions(wanted.options).filter(
        (option) => isInEffect(option, live, circumstances.memoryBytes) === false,
      );
  return [...flags, ...atime, ...driftedPropagation(wanted, live), ...own];
}

/** A slave of a private mount is private, so `slave` proves nothing. */
function driftedPropagation({ options }: FstabEntry, { propagation }: LiveMount): string[] {
  const asked = modesOf(options).filter((mode) => !mode.endsWith('atime'));
  const kind = asked.length === 1 ? asked[0]?.replace(/^r/, '') : undefined;
  if (!propagation || !kind || kind === 'slave') return [];
  return (kind === 'private' ? propagation.length === 0 : propagation.includes(kind)) ? [] : asked;
}

/** Of one of the filesystem's own options. Undefined where the table does not say. */
export function isInEffect(option: string, live: LiveMount, memoryBytes: number): boolean | undefined {
  const { type, superOptions } = live;
  if (superOptions.length === 0 || describesRoot(option, type)) return undefined;
  if (superOptions.includes(option) || superOptions.includes(SYNONYMS.get(option) ?? option)) return true;
  if (isRemote(type)) return isNfs(type) ? compareNfsOption(option, superOptions) : undefined;
  const [, name = option, value] = /^([^=]+)=(.*)/s.exec(option) ?? [];
  if (value === undefined) {
    const isOff = superOptions.includes(negationOf(name)) || name === 'dirsync' || name === 'lazytime';
    return isOff && !ADJUSTED.test(name) ? false : undefined;
  }
  const shown = valueIn(superOptions, name);
  if (type === 'proc' && name === 'hidepid')
    return (HIDEPID.get(value) ?? value) === (HIDEPID.get(shown ?? '0') ?? shown);
  if (type === 'proc' && name === 'subset') return false;
  if (type === 'tmpfs' && name === 'size' && value.endsWith('%')) {
    // Memory comes and goes, and a container may be told of less than there is. So only much too small is certain.
    return bytesOf(shown ?? '') < (memoryBytes * Number.parseFloat(value)) / 200 ? false : undefined;
  }
  if (type === 'tmpfs' && name === 'size') {
    // Rounded up to pages, and not shown if it is the default.
    const excess = (shown === undefined ? memoryBytes / 2 : bytesOf(shown)) - bytesOf(value);
    return Number.isNaN(excess) ? undefined : Math.abs(excess) < LARGEST_PAGE;
  }
  if (name === 'umask' && shown === undefined)
    return isInEffect(`fmask=${value}`, live, memoryBytes) && isInEffect(`dmask=${value}`, live, memoryBytes);
  if (shown === undefined) return /^[ug]id=0$/.test(option) || undefined;
  if (bytesOf(shown) === bytesOf(value)) return true;
  const isComparable =
    [shown, value].every((text) => /^(\d+[kmg]?|on|off)$/i.test(text)) || /^(errors|data)$/.test(name);
  return isComparable && !ADJUSTED.test(option) ? false : undefined;
}

/** The rest, such as rsize, is negotiated with the server. */
function compareNfsOption(option: string, shown: string[]): boolean | undefined {
  const version = /^(?:nfs)?vers=(.*)/.exec(option)?.[1];
  const shownVersion = valueIn(shown, 'vers');
  if (version && shownVersion) return `${shownVersion}.`.startsWith(`${version}.`);
  return (option === 'hard' && shown.includes('soft')) || (option === 'soft' && shown.includes('hard'))
    ? false
    : undefined;
}

/** NFS mounts of one server filesystem share these, and a new mount silently gets the first one's. */
export function overruledOptions(wanted: FstabEntry, live: LiveMount): string[] {
  if (!isNfs(live.type) || isBind(wanted) || live.superOptions.length === 0) return [];
  // The kernel puts its own in place of a timeout of zero, or of more than ten minutes.
  const isKeptAsGiven = (option: string): boolean =>
    /^(timeo=([1-9]\d{0,2}|[1-5]\d{3})|retrans=[1-9]\d*)$/.test(option);
  return splitOptions(wanted.options).filter((option) => isKeptAsGiven(option) && !live.superOptions.includes(option));
}

/** Whether an option that is no longer asked for has outlived that. */
export function lingers(option: string, live: LiveMount, memoryBytes: number): boolean {
  if (SHOWN_BY_DEFAULT.test(option) || (option === 'errors=remount-ro' && /fat$/.test(live.type))) return false;
  const name = nameIn(option).replace(/^umask$/, 'fmask');
  const isShown = live.superOptions.some((each) => [name, SYNONYMS.get(name)].includes(nameIn(each)));
  const isHalfOfMemory =
    live.type === 'tmpfs' && name === 'size' && Math.abs(bytesOf(option.slice(5)) - memoryBytes / 2) < LARGEST_PAGE;
  return isShown && !isHalfOfMemory && (isInEffect(option, live, memoryBytes) ?? /^(compress|discard)/.test(name));
}

/** Options that are shown only if someone asked for them, and that a remount takes back. */
export function deliberateOptions({ type, target, superOptions }: LiveMount, hasLine: boolean): string[] {
  // The boot process gives these their options, whatever fstab says.
  if (/^\/($|(proc|dev|run|sys)(\/|$))/.test(target)) return [];
  const patterns: Record<string, RegExp | false> = {
    ext4: superOptions.includes('data=journal')
      ? /^(nobarrier|commit=.*)$/
      : /^(nobarrier|nodelalloc|discard|commit=.*)$/,
    btrfs: /^(nobarrier|commit=.*)$/,
    proc: /^hidepid=/,
    // Its default size is shown too, once the amount of memory has changed.
    tmpfs: !hasLine && /^(size|nr_inodes)=/,
  };
  const pattern = patterns[type];
  return pattern ? superOptions.filter((option) => pattern.test(option)) : [];
}

/** A remount keeps what it is not told. This is what takes a dropped option back, if anything does. */
export function resetOf(option: string, { type, superOptions }: LiveMount, memoryBytes: number): string | undefined {
  const name = nameIn(option);
  if (!superOptions.some((each) => nameIn(each) === name) || SHOWN_BY_DEFAULT.test(option)) return undefined;
  if (/^(ext[234]|btrfs)$/.test(type) && SWITCHES.test(name)) return negationOf(name);
  const defaults: Record<string, Record<string, string>> = {
    tmpfs: { size: 'size=50%', nr_inodes: `nr_inodes=${Math.floor(memoryBytes / 8192)}`, huge: 'huge=never' },
    proc: { hidepid: 'hidepid=0', gid: 'gid=0' },
    ext4: { commit: 'commit=0' },
    btrfs: { commit: 'commit=0', compress: 'compress=no', 'compress-force': 'compress=no' },
  };
  return defaults[type]?.[name];
}
