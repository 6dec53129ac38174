// What a checkout holds, as seen without git.
import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, type Stats } from 'node:fs';
import { stampOf } from '../../catalog/inputs.ts';
import { errorCode } from '../../common/problem.ts';

const LFS_POINTER = /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(.*\n)*oid sha256:/;
const LARGEST_POINTER = 1024;

/** Names are bytes, since git's need not be UTF-8. */
function walk(path: Buffer, visit: (path: Buffer, stats: Stats, isEmptyDirectory: boolean) => void): void {
  const stats = lstatSync(path);
  const names = stats.isDirectory() ? readdirSync(path, 'buffer').sort(Buffer.compare) : undefined;
  visit(path, stats, names?.length === 0);
  for (const name of names ?? []) walk(Buffer.concat([path, Buffer.from('/'), name]), visit);
}

/** Changes with any edit, new entry or removal. Undefined if there is no tree. */
export function stampOfTree(top: string): string | undefined {
  const hash = createHash('sha256');
  try {
    // The device's number may be another after a boot.
    walk(Buffer.from(top), (path, { ino, size, ctimeMs }) =>
      hash.update(path).update(`\0${stampOf({ dev: 0, ino, size, ctimeMs })}\0`),
    );
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  return hash.digest('hex');
}

/** Names the first entry that only stands for content which is kept elsewhere. */
export function placeholderIn(top: string): string | undefined {
  let found: string | undefined;
  walk(Buffer.from(top), (path, stats, isEmptyDirectory) => {
    const name = path.toString().slice(top.length + 1);
    // Git makes an empty directory for nothing else.
    if (isEmptyDirectory && name) found ??= `${name} is a submodule`;
    else if (stats.isFile() && stats.size < LARGEST_POINTER && LFS_POINTER.test(readFileSync(path, 'latin1')))
      found ??= `${name} is kept in Git LFS`;
  });
  return found;
}
