// Rule 4 for a whole run: apply and then undo gives back the starting host.
import { totalmem } from 'node:os';
import { agent } from './agent.mjs';
import { keepsNoCopy } from './catalog.mjs';
import { leavesIn } from './scope.mjs';
import { describeChange, differences, isWithin, pathsTo, takeSnapshot } from './snapshot.mjs';

export const journalledRuns = () => JSON.parse(agent('history', '--json').stdout).map(({ run }) => run);

/** `size=50%` rounds up where the default rounds down, so with an odd number of pages the kernel shows it. */
const withoutDefaultSize = (options) =>
  String(options).replace(/,size=(\d+)k/, (option, kib) =>
    Math.abs(kib * 1024 - totalmem() / 2) <= 65536 ? '' : option,
  );

/** A tmpfs that is mounted again is another device. */
const mountsOf = ({ mounts }, isLeftOut) =>
  mounts
    .filter(({ point }) => !isLeftOut(point))
    .map(({ point, type, root, flags, options }) => [point, type, root, flags, withoutDefaultSize(options)].join(' '))
    .sort()
    .join('\n');

/** `runs` are the numbers of the runs since `before`, newest first. */
export function notUndone(runs, resources, before, after) {
  const planned = runs.length > 0 ? agent('undo', '--noop') : undefined;
  const [touched] = differences(after, takeSnapshot(resources));
  if (touched) return [['a dry undo changed the host', touched.key]];
  const undos = runs.map((run) => agent('undo', String(run), '--show-diff'));
  agent('enable');
  const output = undos.map((each) => each.output).join('');
  if (undos.some(({ status }) => status !== 0 && status !== 4)) return [['undo is refused', output]];

  // The manual says that a later run and its undo count as writing to a mount point.
  const [, refused, inTheWay] = /: (\/[^:]*) is left alone.*would hide (.*)/.exec(undos[1]?.output) ?? [];
  const staysBare = inTheWay && undos[0].output.includes(inTheWay);
  const isOnBarePoint = (path) => staysBare && isWithin(path, refused);

  const leaves = leavesIn(resources, before, after);
  // The tools for accounts and packages write files of their own, and move and re-own others.
  const hasTools = /\b(User|Group|Package)\[|Resources\[(user|group)\]/.test(output);
  const mayLackCopy = (key) =>
    before.entries.get(key)?.kind === 'special' ||
    leaves.some(({ covers, resource }) => covers(key) && resource && keepsNoCopy(resource));
  const lacking = [...output.matchAll(/there is no copy of (.*), so/g)].map(([, path]) => path);
  const homes = [...after.users.values()].flatMap((fields) => after.places.get(fields[5])?.entry ?? []);
  const isExcused = ({ key, from }) =>
    pathsTo(key, before).some(isOnBarePoint) ||
    (hasTools && !from && homes.some((home) => isWithin(home, key))) ||
    (hasTools && leaves.some(({ covers, byCommand, isAccounts }) => covers(key) && (byCommand || isAccounts))) ||
    (mayLackCopy(key) &&
      pathsTo(key, before)
        .concat(pathsTo(key, after))
        .some((path) => lacking.includes(path))) ||
    (lacking.length > 0 && pathsTo(key, after).some((path) => output.includes(`${path} is left alone`))) ||
    (hasTools && pathsTo(key, before).some((path) => output.includes(`${path} is left alone`)));
  const isUnmountable = /nothing says how it was mounted/.test(output);
  const undone = takeSnapshot(resources);
  const [left] = differences(before, undone).filter((each) => each.key !== 'the mount table' && !isExcused(each));
  if (left) return [['undo leaves an entry changed', `${describeChange(left)}\n${output}`]];
  const [was, is] = [before, undone].map((each) => mountsOf(each, isOnBarePoint));
  if (was !== is && !hasTools && !isUnmountable)
    return [['undo leaves the mounts changed', `${was}\n${is}\n${output}`]];
  const mayFail = staysBare || hasTools || isUnmountable || lacking.length > 0 || /what it held was lost/.test(output);
  if (!mayFail && undos.some(({ status }) => status !== 0)) return [['undo fails for no reason', output]];
  return planned?.status === 4 && undos[0].status === 0 ? [['a dry undo invents a failure', planned.output]] : [];
}
