import { childOf, isWithin } from '../../common/paths.ts';
import { unlessFailing } from '../../common/problem.ts';
import type { Host } from '../../host/host.ts';

/** The directories of recursive resources. A tree is walked again only after something in it has changed. */
export class Trees {
  private readonly known = new Map<string, string[]>();

  /** A directory is listed only after it has been given out, so that a watch on it leaves no gap. */
  *subdirectoriesOf(root: string, { files, mounts }: Host): Generator<string> {
    const known = this.known.get(root);
    if (known) return yield* known;
    const isDirectory = (path: string): boolean => unlessFailing(() => files.entry(path))?.kind === 'directory';
    const found = isDirectory(root) ? [root] : [];
    for (const directory of found) {
      yield directory;
      for (const name of unlessFailing(() => files.list(directory)) ?? []) {
        const path = childOf(directory, name);
        if (!mounts.at(path) && isDirectory(path)) found.push(path);
      }
    }
    this.known.set(root, found);
  }

  forget(changed: string): void {
    for (const root of this.known.keys())
      if (isWithin(changed, root) || isWithin(root, changed)) this.known.delete(root);
  }
}
