// rpm's version order, and how a catalog's `ensure` is held against its versions.
import { hasWildcard, wildcardToRegExp } from '../../src/sdk/index.ts';
import { isExact, isInRange } from './version.ts';

const ARCHITECTURE = /\.(noarch|x86_64(_v\d)?|i[3-6]86|aarch64|armv\w+|ppc(64(le)?)?|s390x?|riscv64|loongarch64)$/;
/** Between the versions of a package that is installed more than once, as in Puppet. */
export const SEPARATOR = '; ';

/** `name.x86_64` as `name` and `.x86_64`. */
export function splitArchitecture(text: string): [string, string] {
  const suffix = ARCHITECTURE.exec(text)?.[0] ?? '';
  return [text.slice(0, text.length - suffix.length), suffix];
}

function partsOf(text: string): (string | undefined)[] {
  return /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/.exec(text)?.slice(1) ?? [];
}

/** A tilde comes before the end of the text. After the end come a caret, then letters, then numbers. */
function rankOf(segment: string | undefined): number {
  return segment === undefined
    ? 1
    : ['~', '', '^', 'a', '0'].indexOf(segment.replace(/^\d+/, '0').replace(/^[a-z]+/i, 'a'));
}

function compareVersionPart(first = '', second = ''): number {
  const [a = [], b = []] = [first, second].map((part) => part.match(/[~^]|\d+|[a-zA-Z]+/g) ?? []);
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const order = rankOf(a[index]) - rankOf(b[index]);
    if (order !== 0) return order;
    const [x = '', y = ''] = [a[index], b[index]].map((each = '') => (/^\d/.test(each) ? BigInt(each) : each));
    if (x !== y) return x < y ? -1 : 1;
  }
  return 0;
}

/** Negative if `first` is the older. A missing epoch is 0, and a missing release comes before any other. */
export function compareRpmVersions(first: string, second: string): number {
  const [[epochA = '0', ...a], [epochB = '0', ...b]] = [partsOf(first), partsOf(second)];
  return compareVersionPart(epochA, epochB) || compareVersionPart(a[0], b[0]) || compareVersionPart(a[1], b[1]);
}

/** An exact version or a pattern that leaves out the epoch or the release fits any. */
function fits(version: string, spec: string): boolean {
  if (!isExact(spec) && !hasWildcard(spec)) return isInRange(version, spec, compareRpmVersions);
  const [epoch = '0', ...rest] = partsOf(version);
  const wanted = partsOf(splitArchitecture(spec)[0]);
  return [epoch, ...rest].every((part = '', index) => {
    const pattern = wanted[index];
    if (pattern === undefined) return true;
    return hasWildcard(pattern) ? wildcardToRegExp(pattern).test(part) : compareVersionPart(part, pattern) === 0;
  });
}

export function satisfiesRpm(versions: string, spec: string): boolean {
  return versions.split(SEPARATOR).some((version) => fits(version, spec));
}

export function newestOf(versions: string[]): string | undefined {
  return versions.toSorted(compareRpmVersions).at(-1);
}
