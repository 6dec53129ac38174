// ACLs as data, and what each action makes of one. The rules are those of `setfacl -n`, which never widens a mask.

/** Permissions such as `r-x`, by entry such as `default:user:1000` or `mask:`. */
export type Acl = ReadonlyMap<string, string>;
export type AclAction = 'set' | 'exact' | 'unset' | 'purge';

export interface Rule {
  action: AclAction;
  /** These may have `X`. */
  entries: Acl;
}

const DEFAULT = 'default:';
const [OWNER, GROUP, MASK, OTHER] = ['user:', 'group:', 'mask:', 'other:'];

const isDefault = (key: string): boolean => key.startsWith(DEFAULT);
export const isNamed = (key: string): boolean => !key.endsWith(':');
const bitsOf = (letters = ''): number => [...letters].reduce((bits, each) => bits * 2 + Number(each !== '-'), 0);
export const lettersOf = (bits: number): string =>
  [...'rwx'].map((each, at) => (bits & (4 >> at) ? each : '-')).join('');

/** The entries that are the three digits of the mode. */
export const modeKeys = (acl: Acl): string[] => [OWNER, acl.has(MASK) ? MASK : GROUP, OTHER];
export const modeOf = (acl: Acl): number => modeKeys(acl).reduce((mode, key) => mode * 8 + bitsOf(acl.get(key)), 0);

export function withMode(acl: Acl, mode: number): Acl {
  return new Map([...acl, ...modeKeys(acl).map((key, at) => [key, lettersOf(mode >> (6 - 3 * at))] as const)]);
}

/** What a new entry gets from its directory, before its mode. */
export function inheritedFrom(parent: Acl, isDirectory: boolean): Acl {
  const defaults = [...parent].filter(([key]) => isDefault(key));
  const access = defaults.map(([key, letters]) => [key.slice(DEFAULT.length), letters] as const);
  return new Map([...access, ...(isDirectory ? defaults : [])]);
}

/** Equal ACLs give equal text, which setfacl takes. */
export function formatAcl(acl: Acl): string {
  return [...acl]
    .map((entry) => entry.join(':'))
    .sort()
    .join(',');
}

export function parseAcl(text: string): Acl {
  return new Map(text.split(',').map((entry) => [entry.slice(0, -4), entry.slice(-3)]));
}

/** Adds the entries that the kernel requires. */
function complete(acl: Map<string, string>): Acl {
  const fill = (key: string, from: string): unknown => acl.has(key) || acl.set(key, acl.get(from) ?? '---');
  const keys = [...acl.keys()];
  if (keys.some(isDefault)) for (const key of [OWNER, GROUP, OTHER]) fill(DEFAULT + key, key);
  for (const key of keys.filter(isNamed)) {
    const prefix = isDefault(key) ? DEFAULT : '';
    fill(prefix + MASK, prefix + GROUP);
  }
  return acl;
}

export function applyRule(current: Acl, { action, entries }: Rule, isDirectory: boolean): Acl {
  const keeping = (keeps: (key: string) => boolean): Map<string, string> =>
    new Map([...current].filter(([key]) => keeps(key)));
  if (action === 'purge') {
    // The group must not gain what the mask withheld.
    const group = lettersOf(bitsOf(current.get(GROUP)) & bitsOf(current.get(MASK) ?? 'rwx'));
    return keeping((key) => key === OWNER || key === OTHER).set(GROUP, group);
  }
  if (action === 'unset') {
    const rest = keeping((key) => !entries.has(key) || !(isNamed(key) || isDefault(key)));
    // A default entry that others require stays as it is.
    return new Map([...complete(rest)].map(([key, letters]) => [key, current.get(key) ?? letters]));
  }

  const hasDefaults = [...entries.keys()].some(isDefault);
  const acl = keeping((key) => action === 'set' || (!isNamed(key) && (hasDefaults || !isDefault(key))));
  for (const [key, letters] of entries) {
    if (isDefault(key) && !isDirectory) continue;
    const had = current.get(key);
    // On a file, `X` is content with what is there: the file may have become executable by this very rule.
    const isContent = !isDirectory && letters[2] === 'X' && had?.slice(0, 2) === letters.slice(0, 2);
    acl.set(key, isContent && had ? had : letters.replace('X', isDirectory || modeOf(current) & 0o111 ? 'x' : '-'));
  }
  return complete(acl);
}
