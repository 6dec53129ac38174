// Rule 4: what a run overwrote or removed can be put back as it was before that run.
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { agent, run } from './agent.mjs';
import { keepsNoCopy } from './catalog.mjs';
import { leavesIn } from './scope.mjs';
import { differences, isWithin, leadsTo, lstat, pathsTo, textOf } from './snapshot.mjs';

const MOST = 3;

/** As an administrator would, takes away what the run has put in the way. */
function makeWayFor(path) {
  if (lstat(path)?.isDirectory()) run('rm', '-rf', '--one-file-system', path);
  else if (lstat(path)?.isSymbolicLink()) rmSync(path);
  for (let above = dirname(path); above !== '/'; above = dirname(above))
    if (lstat(above)?.isDirectory() === false) rmSync(above);
}

/** Adds the paths that it tried to `restored`. */
export function unrestorable(resources, before, after, restored) {
  const leaves = leavesIn(resources, before, after);
  // The manual says that changes made by commands are not kept, nor those that ask for no backup, nor side copies.
  const isExempt = (key) =>
    leaves.some(
      ({ covers, byCommand, entry, isAccounts, isSideCopy, resource }) =>
        covers(key) && ((byCommand && entry) || isAccounts || isSideCopy || (resource && keepsNoCopy(resource))),
    );
  const hasSameMounts = (path) => {
    const [was, is] = [before, after].map(({ mounts }) =>
      mounts
        .filter(({ point }) => isWithin(path, point))
        .map(({ id, flags }) => id + flags)
        .join(),
    );
    return was === is && !/ro,/.test(is);
  };
  const lost = differences(before, after).filter(
    ({ key, from, to }) =>
      from?.kind === 'file' && (to?.kind !== 'file' || to.content !== from.content) && !isExempt(key),
  );
  const listing = lost.length > 0 ? agent('restore', '--list').stdout : '';
  return lost.slice(0, MOST).flatMap(({ key, from }) => {
    const paths = pathsTo(key, after).filter((path) =>
      listing.split('\n').some((line) => line.endsWith(path) || line.startsWith(`${path} `)),
    );
    if (paths.length === 0)
      return pathsTo(key, after).every(hasSameMounts) && pathsTo(key, after).length > 0
        ? [['no copy was kept', key]]
        : [];
    // Under several names, each has the copy from before its own first change.
    if (paths.length > 1 || !hasSameMounts(paths[0])) return [];
    const [path] = paths;
    makeWayFor(path);
    if (!leadsTo(path, key)) return [];
    restored.push(path);
    const { status, output } = agent('restore', path);
    if (status !== 0) return [['restore fails', `${path}: ${output.trim()}`]];
    const { uid, gid, mode } = lstat(path);
    if (textOf(path) !== from.content)
      return [['restore gives other content', `${path}: ${JSON.stringify(textOf(path))}`]];
    if (leaves.some(({ covers, byCommand, owner }) => byCommand && owner && covers(key))) return [];
    return uid === from.uid && gid === from.gid && (mode & 0o7777) === from.mode
      ? []
      : [['restore gives another owner or mode', path]];
  });
}
