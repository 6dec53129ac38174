// Helpers for absolute, normalised paths. They never touch the disk.
import { posix } from 'node:path';

const NOT_NORMAL = /\/\.{0,2}(?:\/|$)/;

/** The path without doubled or trailing slashes, `.` or `..`. */
export function normalizePath(path: string): string {
  if (!NOT_NORMAL.test(path)) return path;
  const normal = posix.normalize(path);
  return normal.length > 1 && normal.endsWith('/') ? normal.slice(0, -1) : normal;
}

export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/';
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function childOf(directory: string, name: string): string {
  return directory === '/' ? `/${name}` : `${directory}/${name}`;
}

/** Compares by component: `/srv/ab` is not beneath `/srv/a`. */
export function isBeneath(path: string, directory: string): boolean {
  return path !== directory && path.startsWith(directory) && (directory === '/' || path[directory.length] === '/');
}

export function isWithin(path: string, directory: string): boolean {
  return path === directory || isBeneath(path, directory);
}

/** Where a path that is within `from` would be, were that directory at `to`. */
export function rebased(path: string, from: string, to: string): string {
  return normalizePath(`${to}/${path.slice(from.length)}`);
}

/** The path itself, then each ancestor up to `/`. */
export function selfAndAncestors(path: string): string[] {
  const paths = [path];
  for (let at = path; at !== '/'; ) {
    at = parentOf(at);
    paths.push(at);
  }
  return paths;
}

export function componentsOf(path: string): string[] {
  return path.split('/').filter(isComponent);
}

function isComponent(name: string): boolean {
  return name !== '' && name !== '.';
}

/** The absolute paths in lists that are separated by colons. */
export function directoriesIn(lists: string[] = []): string[] {
  return lists.flatMap((list) => list.split(':').filter(Boolean)).map((each) => posix.resolve(each));
}
