// The one walk along a path with links in it. It touches no disk: the caller says what is where.
import { childOf, componentsOf, parentOf } from './paths.ts';

const MOST_LINKS = 40;

export interface Link {
  target: string;
  /** Called with where the link has led. It may throw to refuse that. */
  arrived?(destination: string): void;
}

export interface LinkRules {
  /** The link at a path, if it is one. After `stop`, the rest of the path is kept as it is written. */
  linkAt(path: string): Link | 'stop' | undefined;
  /** Called for a link that is one too many. Unless it throws, the walk stops there. */
  tooMany?(path: string): void;
}

/** Where `path` leads from the directory `start`. */
export function followLinks(start: string, path: string, rules: LinkRules): string {
  let followed = 0;
  let stopped = false;
  const walk = (from: string, text: string): string => {
    let at = text.startsWith('/') ? '/' : from;
    for (const name of componentsOf(text)) {
      if (name === '..' && !stopped) {
        at = parentOf(at);
        continue;
      }
      const next = childOf(at, name);
      const link = stopped ? undefined : rules.linkAt(next);
      if (typeof link === 'object' && ++followed <= MOST_LINKS) {
        at = walk(at, link.target);
        link.arrived?.(at);
        continue;
      }
      if (typeof link === 'object') rules.tooMany?.(next);
      stopped ||= link !== undefined;
      at = next;
    }
    return at;
  };
  return walk(start, path);
}
