// One flag names a directory for both catalogs, such as that of the modules. Each must get its own checkout's.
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

/** For a list of paths with colons. A path in either checkout stands for the same place in `own`, if that exists. */
export function inCheckout(list: string, own: string, checkouts: string[]): string {
  // One checkout may lie in the other.
  const deepestFirst = checkouts.toSorted((a, b) => b.length - a.length);
  const place = (path: string): string => {
    const absolute = resolve(path);
    const holder = deepestFirst.find((each) => isWithin(absolute, each));
    if (!holder && (isAbsolute(path) || existsSync(absolute))) return path;
    const moved = holder ? rebased(absolute, holder, own) : resolve(own, path);
    return existsSync(moved) ? moved : path;
  };
  return list.split(':').filter(Boolean).map(place).join(':');
}
