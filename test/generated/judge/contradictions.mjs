// No host can satisfy a catalog that says two things of one file. Rule 1 is not asked of such a catalog; the others are.
import { KEY_FILES } from '../names.mjs';
import { editedPathOf, enforced, ofType, ownsPath } from './catalog.mjs';
import { keysOf, ownKeysOf, touchesKeys } from './scope.mjs';
import { isWithin } from './snapshot.mjs';

const meet = (first, second) => first.some((key) => second.includes(key));
const holds = (above, keys) => above.some((each) => keys.some((key) => key !== each && isWithin(key, each)));

function dictatesContent({ type, parameters: { ensure, content, source } }) {
  return type === 'concat_file' || (content ?? source) !== undefined || ensure === 'absent' || ensure === 'link';
}

/** The setting or the host that an edit is about. */
const subjectOf = ({ title }) => title.split(' ').at(-1);

export function contradictionIn(all, before, after) {
  const resources = enforced(all);
  const snapshots = [before, after];
  const owners = resources.filter(ownsPath).map((resource) => ({ resource, keys: ownKeysOf(resource, snapshots) }));
  const editors = resources
    .filter(editedPathOf)
    .map((resource) => ({ resource, keys: keysOf(editedPathOf(resource), snapshots, 'target', 'entry') }));
  const mounts = ofType(resources, 'mount').map((resource) => ({
    resource,
    keys: keysOf(resource.title, snapshots, 'bare', 'bareTarget'),
  }));
  const keyFiles = touchesKeys(resources) ? KEY_FILES.flatMap((path) => keysOf(path, snapshots, 'target')) : [];
  const anyPair = (firsts, seconds, test) =>
    firsts.some((a) => seconds.some((b) => a.resource !== b.resource && test(a, b)));
  const isNoDirectory = ({ resource }) =>
    resource.parameters.ensure !== 'directory' && (dictatesContent(resource) || resource.parameters.ensure === 'file');
  const stays = ({ resource }) => resource.parameters.ensure !== 'absent';

  if (anyPair(owners, owners, (a, b) => meet(a.keys, b.keys))) return 'two resources own one entry';
  if (anyPair(mounts, mounts, (a, b) => meet(a.keys, b.keys))) return 'two mounts have one mount point';
  if (
    anyPair(
      owners.filter(isNoDirectory),
      mounts.filter(stays),
      (a, b) => a.resource.parameters.ensure !== 'link' && meet(a.keys, b.keys),
    )
  )
    return 'a mount point is to be no directory';
  if (
    anyPair(
      owners,
      editors,
      (a, b) => meet(a.keys, b.keys) && (dictatesContent(a.resource) || a.resource.parameters.ensure === 'directory'),
    )
  )
    return 'one resource edits what another dictates';
  if (
    anyPair(
      editors,
      editors,
      (a, b) => meet(a.keys, b.keys) && subjectOf(a.resource) === subjectOf(b.resource) && a.resource.type !== 'mount',
    )
  )
    return 'two resources edit one setting';
  if (
    anyPair(
      owners.filter(isNoDirectory),
      [...owners, ...editors, ...mounts].filter(stays),
      (a, b) => a.resource.parameters.ensure !== 'link' && holds(a.keys, b.keys),
    )
  )
    return 'something is declared inside what is to be no directory';
  if (
    owners.some(({ resource, keys }) => (resource.parameters.recurse || !stays({ resource })) && holds(keys, keyFiles))
  )
    return 'key files lie in a tree that a file resource manages';
  const makesGroup = (name) =>
    ofType(resources, 'user').some(
      ({ title, parameters }) => title === name && stays({ resource: { parameters } }) && !before.users.has(name),
    );
  if (ofType(resources, 'group').some((resource) => !stays({ resource }) && makesGroup(resource.title)))
    return "a new user's own group is to be absent";
  const hasGone = (table, name) => before[table].has(name) && !after[table].has(name);
  const usesDeparted = ({ parameters: { owner, user, members, group, gid, groups } }) =>
    [owner, user, members].flat().some((name) => hasGone('users', name)) ||
    [group, gid, groups].flat().some((name) => hasGone('groups', name));
  if (all.some((resource) => stays({ resource }) && usesDeparted(resource)))
    return 'a resource needs an account that the catalog removes';
  return undefined;
}
