import { existsSync, lstatSync, readlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { followLinks, type Link } from '../../common/links.ts';
import { isRoot } from '../../host/own-process.ts';

/** For a specifier that names a file, and no package. */
export const IS_PATH = /^(\.{0,2}\/|file:)/;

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

/**
 * Checks the file that `importer` gets for `specifier`. Node names only that file's real path, so the links and
 * the package.json that led there are found again here.
 */
export function requireTrustedImport(specifier: string, importer: string, file: string): void {
  const name = /^(@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
  const folders = name ? (createRequire(importer).resolve.paths(specifier) ?? []) : [dirname(importer)];
  for (const folder of folders) {
    const path = resolve(folder, specifier);
    const manifest = resolve(folder, name ?? specifier, 'package.json');
    const steps = [manifest, ...['', '.js', '.json', '.node', '/index.js'].map((ending) => path + ending)];
    const found = steps.filter((step) => existsSync(step));
    for (const step of found) requireRootControlled(step);
    if (found.length > 0) break;
  }
  requireRootControlled(file);
}
