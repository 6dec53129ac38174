// One flag names a path for both catalogs, such as that of the modules or the facts. Each must get its own checkout's.
import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { isWithin, nameOf, parentOf, rebased } from '../../common/paths.ts';

/** What is left of the two paths without the end that they share: `a` and `b`, for `a/x/site.pp` and `b/x/site.pp`. */
export function checkoutsOf(old: string, wanted: string, areDirectories: boolean): [string, string] {
  let [a, b] = [resolve(old), resolve(wanted)];
  if (!areDirectories) [a, b] = [parentOf(a), parentOf(b)];
  while (a !== b && nameOf(a) === nameOf(b)) [a, b] = [parentOf(a), parentOf(b)];
  return [a, b];
}

/** A path in either checkout stands for the same place in `own`, if that exists. */
export function pathInCheckout(path: string, own: string, checkouts: string[]): string {
  const absolute = resolve(path);
  // One checkout may lie in the other.
  const holder = checkouts.toSorted((a, b) => b.length - a.length).find((each) => isWithin(absolute, each));
  if (!holder && (isAbsolute(path) || existsSync(absolute))) return path;
  const moved = holder ? rebased(absolute, holder, own) : resolve(own, path);
  return existsSync(moved) ? moved : path;
}

/** For a list of paths with colons. */
export function inCheckout(list: string, own: string, checkouts: string[]): string {
  return list
    .split(':')
    .filter(Boolean)
    .map((path) => pathInCheckout(path, own, checkouts))
    .join(':');
}
