import { bytesToText, textToBytes } from '../../common/bytes.ts';
import { groupBy } from '../../common/collections.ts';
import { selfAndAncestors } from '../../common/paths.ts';
import { REDACTED } from '../../common/problem.ts';

export interface LiveMount {
  id: number;
  parent: number;
  /** `major:minor` */
  device: string;
  /** The directory of the filesystem that is mounted here; not `/` for most binds. */
  root: string;
  target: string;
  type: string;
  source: string;
  /** Options of this mount point alone. */
  options: string[];
  /** Options shared by every mount of the filesystem. */
  superOptions: string[];
  /** Any of `shared`, `master` and `unbindable`; none for a private mount. A dry run's mounts have no list. */
  propagation?: string[];
}

/** The password in a source such as `ftp://user:password@host`. */
export const URL_PASSWORD = /(?<=\/\/[^/:@]*:).{1,4096}(?=@)/s;

export function redactSource(source: string): string {
  return source.replace(URL_PASSWORD, REDACTED);
}

/** Decodes the `\ooo` escapes that mountinfo and fstab share. */
export function unescapeOctal(field: string): string {
  if (!field.includes('\\')) return field;
  const decoded = textToBytes(field)
    .toString('latin1')
    .replace(/\\([0-3][0-7]{2})/g, (_, digits: string) => String.fromCharCode(Number.parseInt(digits, 8)));
  return bytesToText(Buffer.from(decoded, 'latin1'));
}

export function parseMountinfo(text: string): LiveMount[] {
  return text.split('\n').flatMap((line) => {
    // Single spaces, because the source may be empty.
    const fields = line.split(' ');
    const separator = fields.indexOf('-', 6);
    if (separator < 0) return [];
    const field = (index: number): string => unescapeOctal(fields[index] ?? '');
    const tags = fields.slice(6, separator);
    return {
      id: Number(fields[0]),
      parent: Number(fields[1]),
      device: field(2),
      root: field(3),
      target: field(4),
      options: field(5).split(','),
      propagation: tags.map((tag) => tag.replace(/:.*/, '')),
      type: field(separator + 1),
      source: field(separator + 2),
      // A comma inside a value is escaped.
      superOptions: (fields[separator + 3] ?? '').split(',').map(unescapeOctal),
    };
  });
}

/** For each mount point, its stack from the bottom up, without mounts that one over an ancestor hides. */
export function visibleStacks(mounts: readonly LiveMount[]): Map<string, LiveMount[]> {
  const stacks = new Map<string, LiveMount[]>();
  const byTarget = [...groupBy(mounts, (mount) => mount.target)].sort(([a], [b]) => a.length - b.length);
  for (const [target, candidates] of byTarget) {
    const holder = selfAndAncestors(target).find((ancestor) => stacks.has(ancestor));
    const base = holder === undefined ? undefined : stacks.get(holder)?.at(-1);
    const on = (below: LiveMount): LiveMount | undefined =>
      candidates.findLast((mount) => mount.parent === below.id && mount !== below);
    const lowest = (): LiveMount | undefined =>
      candidates.find((mount) => !candidates.some((other) => other !== mount && other.id === mount.parent));
    const stack: LiveMount[] = [];
    for (let mount = base ? on(base) : lowest(); mount && !stack.includes(mount); mount = on(mount)) stack.push(mount);
    if (stack.length > 0) stacks.set(target, stack);
  }
  return stacks;
}
