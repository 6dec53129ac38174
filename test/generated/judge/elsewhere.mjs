// Rules 2 and 3 for the rest of the root filesystem, which the snapshots leave out.
import { run } from './agent.mjs';
import { isWithin, WATCHED } from './snapshot.mjs';

/** Even a question makes apt-cache renew its cache, and augtool save its empty history. */
const ALWAYS = ['/var/cache/apt', '/root/.augeas/history'];
const STATE = '/var/lib/catalog-agent';
/** The records that a type's tools keep. */
const RECORDS = {
  user: ['/var/log'],
  resources: ['/var/log'],
  package: ['/var/log', '/var/lib/dpkg', '/var/lib/apt', '/var/cache'],
};

/** A line for each entry that has been written or removed, directories aside. */
export const writtenElsewhere = () =>
  run('find', '/run/written', '!', '-type', 'd', '-printf', '/%P\\t%y %m %U %G %s %T@\\n').stdout.split('\n');

export const recordsOf = (resources) => [STATE, ...resources.flatMap(({ type }) => RECORDS[type] ?? [])];

export function changedElsewhere(first, second, allowed) {
  const differing = [
    ...second.filter((line) => !first.includes(line)),
    ...first.filter((line) => !second.includes(line)),
  ];
  return differing
    .map((line) => line.split('\t')[0])
    .filter((path) => ![...WATCHED, ...ALWAYS, ...allowed].some((each) => isWithin(path, each)))
    .slice(0, 1)
    .map((path) => ['something changed elsewhere on the host', path]);
}
