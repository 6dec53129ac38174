import { childOf, componentsOf, parentOf } from '../../src/common/paths.ts';
import type { Files } from '../../src/host/files.ts';

const MOST_LINKS = 40;

/** Follows only root's links. By a link of their own, users could otherwise make another's file look shared, and so spare it. */
export function trustedPath(path: string, files: Files): string {
  const names = componentsOf(path);
  let at = '/';
  for (let links = 0, name = names.shift(); name !== undefined; name = names.shift()) {
    const next = name === '..' ? parentOf(at) : childOf(at, name);
    try {
      const entry = files.entry(next);
      if (entry?.kind === 'link' && entry.uid === 0 && ++links <= MOST_LINKS) {
        const target = files.linkTarget(next);
        names.unshift(...componentsOf(target));
        if (target.startsWith('/')) at = '/';
        continue;
      }
      if (entry?.kind !== 'directory') return [next, ...names].join('/');
    } catch {
      // An account whose home cannot be reached is no reason to fail another.
      return [next, ...names].join('/');
    }
    at = next;
  }
  return at;
}
