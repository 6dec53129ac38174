import { type Files, followLinks, type Link } from '../../../../src/sdk/index.ts';

/** Follows only root's links. By a link of their own, users could otherwise make another's file look shared, and so spare it. */
export function trustedPath(path: string, files: Files): string {
  const linkAt = (each: string): Link | 'stop' | undefined => {
    try {
      const entry = files.entry(each);
      if (entry?.kind === 'link' && entry.uid === 0) return { target: files.linkTarget(each) };
      return entry?.kind === 'directory' ? undefined : 'stop';
    } catch {
      // An account whose home cannot be reached is no reason to fail another.
      return 'stop';
    }
  };
  return followLinks('/', path, { linkAt });
}
