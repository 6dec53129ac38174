import { lstatSync, readlinkSync } from 'node:fs';
import { followLinks, type Link } from '../../common/links.ts';
import { isRoot } from '../../host/own-process.ts';

/** Root runs a plug-in's code, so nobody else may be able to change the file, or any step on the way to it. */
export function requireRootControlled(file: string): void {
  if (!isRoot()) return;
  const linkAt = (path: string): Link | undefined => {
    const stats = lstatSync(path);
    const refusal = (why: string): Error => new Error(`will not run ${file} as root, because ${path} ${why}`);
    if (stats.uid !== 0) throw refusal(`belongs to uid ${stats.uid}`);
    if (stats.isSymbolicLink()) return { target: readlinkSync(path) };
    // In a sticky directory, others cannot replace what is root's.
    const isSticky = stats.isDirectory() && (stats.mode & 0o1000) !== 0;
    if (stats.mode & 0o022 && !isSticky) throw refusal('may be written by its group or by others');
    return undefined;
  };
  linkAt('/');
  followLinks('/', file, { linkAt });
}
