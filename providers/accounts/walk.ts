import { childOf, type Entry, errorCode, type Host } from '../../src/sdk/index.ts';

interface Reach {
  /** No further directory is listed once this many entries are known. */
  most?: number;
  depth?: number;
}

/** The entries of a tree, from the top down and on one filesystem. */
export function* entriesIn(
  top: string,
  { files, mounts }: Host,
  { most = Infinity, depth = Infinity }: Reach = {},
): Generator<{ path: string; entry: Entry }> {
  const found = [{ path: top, level: 0 }];
  for (const { path, level } of found) {
    try {
      const entry = path !== top && mounts.at(path) ? undefined : files.entry(path);
      if (entry) yield { path, entry };
      if (entry?.kind === 'directory' && found.length < most && level < depth)
        for (const name of files.list(path)) found.push({ path: childOf(path, name), level: level + 1 });
    } catch (error) {
      // A server may keep root out, and others may be at work in the tree.
      if (errorCode(error) !== 'EACCES' && errorCode(error) !== 'ENOENT') throw error;
    }
  }
}

export function firstEntryIn(
  top: string,
  isSought: (entry: Entry, path: string) => boolean,
  host: Host,
  reach?: Reach,
): string | undefined {
  for (const { path, entry } of entriesIn(top, host, reach)) if (isSought(entry, path)) return path;
  return undefined;
}
