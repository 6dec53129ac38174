// The forms of `ensure` that name versions.
import { compareVersions, hasWildcard, wildcardToRegExp } from '../../src/sdk/index.ts';

const BOUND = /([<>]=?)\s*(\d[\w.+:~^-]*)/g;

/** One version, a shell pattern, or a range such as `>=1.2 <2`. */
export const VERSION_SPEC = /^([a-zA-Z._]*\d[\w.+:~^*?-]*|([<>]=?\s*\d[\w.+:~^-]*)(\s+[<>]=?\s*\d[\w.+:~^-]*)?)$/;

export { compareVersions };

export const isVersion = (ensure: string): boolean => /\d/.test(ensure);

export function isExact(spec: string): boolean {
  return /^\w/.test(spec) && !hasWildcard(spec);
}

export function satisfies(version: string, spec: string): boolean {
  if (isExact(spec)) return compareVersions(version, spec) === 0;
  if (hasWildcard(spec)) return wildcardToRegExp(spec).test(version);
  return isInRange(version, spec, compareVersions);
}

export function isInRange(version: string, range: string, compare: typeof compareVersions): boolean {
  return [...range.matchAll(BOUND)].every(([, operator = '', bound = '']) => {
    const order = compare(version, bound);
    return order === 0 ? operator.endsWith('=') : order < 0 === operator.startsWith('<');
  });
}
