// No host can satisfy a catalog that says two things of one file. Rule 1 is not asked of such a catalog; the others are.
import { KEY_FILES } from '../names.mjs';
import { editedPathOf, enforced, ofType, ownsPath } from './catalog.mjs';
import { keysOf, ownKeysOf, touchesKeys } from './scope.mjs';
import { isWithin } from './snapshot.mjs';

const meet = (a, b) => a.keys.some((key) => b.keys.includes(key));
const reaches = (above, keys) => above.some((each) => keys.some((key) => isWithin(key, each)));
const holds = (above, keys) => above.some((each) => keys.some((key) => key !== each && isWithin(key, each)));
const anyPair = (firsts, seconds, test) => firsts.some((a) => seconds.some((b) => a.ref !== b.ref && test(a, b)));

const stays = ({ parameters }) => parameters.ensure !== 'absent';
const isMounted = ({ parameters }) => parameters.ensure === 'mounted';
const dictatesContent = ({ type, parameters: { ensure, content, source } }) =>
  type === 'concat_file' || (content ?? source) !== undefined || ensure === 'absent' || ensure === 'link';
const isNoDirectory = (owner) =>
  !/directory|link/.test(owner.parameters.ensure) && (dictatesContent(owner) || owner.parameters.ensure === 'file');
/** The setting or the host that an edit is about. */
const subjectOf = ({ title }) => title.split(' ').at(-1);

function comesAfter({ parameters }, other, all) {
  const earlier = all.filter(({ ref }) => ref === parameters.require || ref === parameters.subscribe);
  return earlier.some((each) => each.ref === other.ref || comesAfter(each, other, all));
}

const CONTRADICTIONS = {
  'two resources own one entry': ({ owners }) => anyPair(owners, owners, meet),
  'two mounts have one mount point': ({ mounts }) => anyPair(mounts, mounts, meet),
  'a mount point is to be no directory': ({ owners, mounts }) =>
    anyPair(owners.filter(isNoDirectory), mounts.filter(stays), meet),
  'one resource edits what another dictates': ({ owners, editors }) =>
    anyPair(owners, editors, (a, b) => meet(a, b) && (dictatesContent(a) || a.parameters.ensure === 'directory')),
  'one resource edits a file in a tree that another copies': ({ owners, editors }) =>
    anyPair(owners, editors, (a, b) => Boolean(a.parameters.recurse && a.parameters.source) && holds(a.keys, b.keys)),
  'one resource leaves a copy in a tree that another manages': ({ owners }) =>
    anyPair(
      owners,
      owners,
      (a, b) => Boolean(a.parameters.recurse) && /^\./.test(b.parameters.backup) && holds(a.keys, b.keys),
    ),
  'a tree and an entry that a bind shows in it set one attribute': ({ owners, after }) =>
    anyPair(
      owners.filter(({ parameters }) => parameters.recurse),
      owners,
      (a, b) =>
        holds(a.keys, b.keys) &&
        !isWithin(after.places.get(b.title).real, after.places.get(a.title).followed) &&
        [['mode'], ['owner'], ['group'], ['content', 'source', 'target']].some((names) =>
          [a, b].every(({ parameters }) => names.some((name) => parameters[name] !== undefined)),
        ),
    ),
  'two resources edit one setting': ({ editors }) =>
    anyPair(editors, editors, (a, b) => meet(a, b) && subjectOf(a) === subjectOf(b) && a.type !== 'mount'),
  'something is declared inside what is to be no directory': ({ owners, editors, mounts }) =>
    anyPair(owners.filter(isNoDirectory), [...owners, ...editors, ...mounts].filter(stays), (a, b) =>
      holds(a.keys, b.keys),
    ),
  'something is ordered before the mount that hides it': ({ all, owners, editors, mounts }) =>
    anyPair(
      mounts,
      [...owners, ...editors, ...mounts],
      (a, b) => comesAfter(a, b, all) && reaches([...a.keys, ...a.roots], b.keys),
    ),
  'a mount hides the mount that it is made from': ({ mounts }) =>
    anyPair(
      mounts.filter(isMounted),
      mounts.filter(isMounted),
      (a, b) => holds(a.keys, b.keys) && isWithin(a.parameters.device ?? '', b.title),
    ),
  'something is ordered before the link that replaces its directory': ({ all, owners, editors, mounts }) =>
    anyPair(
      owners.filter(({ parameters }) => parameters.target),
      [...owners, ...editors, ...mounts],
      (a, b) => comesAfter(a, b, all) && holds(a.keys, b.keys),
    ),
  'something is ordered before the directory that replaces its link': ({ all, before, owners, editors }) =>
    anyPair(
      owners.filter(
        ({ title, parameters }) =>
          parameters.ensure === 'directory' && before.entries.get(before.places.get(title).entry)?.kind === 'link',
      ),
      [...owners, ...editors],
      (a, b) => comesAfter(a, b, all) && holds(a.keys, b.keys),
    ),
  'a file is ordered before its owner or group gets a new number': ({ all, before, after, owners }) =>
    [
      ['user', 'users', 'owner'],
      ['group', 'groups', 'group'],
    ].some(([type, table, parameter]) => {
      const numberOf = ({ title }, snapshot) => snapshot[table].get(title)?.[2];
      return anyPair(
        ofType(all, type).filter(
          (each) => before[table].has(each.title) && numberOf(each, before) !== numberOf(each, after),
        ),
        owners,
        (a, b) => b.parameters[parameter] === a.title && comesAfter(a, b, all),
      );
    }),
  'a copy is ordered before its source': ({ all, owners, editors }) =>
    anyPair(
      [...owners, ...editors],
      owners,
      (a, b) => comesAfter(a, b, all) && (reaches(a.keys, b.sources) || reaches(b.sources, a.keys)),
    ),
  'something subscribes to a file that another resource makes': ({ all, before, after }) =>
    anyPair(all, ofType(all, 'file'), (a, { ref, title, parameters: { ensure, content, source } }) => {
      const [was, is] = [before, after].map(({ entries, places }) => entries.has(places.get(title).entry));
      return a.parameters.subscribe === ref && (ensure ?? content ?? source) === undefined && !was && is;
    }),
  'something subscribes to a tree that a later resource adds to': ({ all, before, after, owners, editors }) =>
    anyPair(
      owners.filter(
        ({ ref, parameters }) => parameters.recurse && all.some((each) => each.parameters.subscribe === ref),
      ),
      [...owners, ...editors].filter(({ keys }) =>
        keys.some((key) => after.entries.has(key) && !before.entries.has(key)),
      ),
      (a, b) => {
        const { replace, owner, group, mode } = a.parameters;
        const isPassedBy = ownsPath(b) && isWithin(b.title, a.title);
        const isInTree = (owner ?? group ?? mode) !== undefined && holds(a.keys, b.keys) && !isPassedBy;
        return !comesAfter(a, b, all) && (isInTree || (replace === false && holds(a.sources, b.keys)));
      },
    ),
  'something is ordered after a purge': ({ all }) =>
    anyPair(all, ofType(all, 'resources', 'tidy'), (a, b) => comesAfter(a, b, all)),
  'files are copied from themselves or each other': ({ owners }) =>
    owners.some((a) => owners.some((b) => reaches(a.sources, b.keys) && reaches(b.sources, a.keys))),
  'a source is to be removed': ({ owners }) =>
    anyPair(
      owners.filter((owner) => !stays(owner)),
      owners,
      (a, b) => reaches(a.keys, b.sources),
    ),
  'key files lie in a tree that a file resource manages': ({ owners, keyFiles }) =>
    owners.some((owner) => (owner.parameters.recurse || !stays(owner)) && holds(owner.keys, keyFiles)),
  "a new user's own group is to be absent": ({ all, before }) =>
    anyPair(
      ofType(all, 'group'),
      ofType(all, 'user'),
      (a, b) => a.title === b.title && !stays(a) && stays(b) && !before.users.has(b.title),
    ),
  'a user and a group disagree on membership': ({ all }) =>
    anyPair(
      ofType(all, 'user'),
      ofType(all, 'group'),
      ({ title, parameters: user }, { title: name, parameters: group }) =>
        group.members?.includes(title)
          ? user.membership === 'inclusive' && user.groups?.includes(name) === false
          : group.members && group.auth_membership && user.groups?.includes(name),
    ),
  'a resource needs an account that the catalog removes': ({ all, before, after }) => {
    const anyGone = (table, ...names) =>
      names.flat().some((name) => before[table].has(name) && !after[table].has(name));
    return all
      .filter(stays)
      .some(
        ({ parameters: { owner, user, members, group, gid, groups } }) =>
          anyGone('users', owner, user, members) || anyGone('groups', group, gid, groups),
      );
  },
};

export function contradictionIn(all, before, after) {
  const resources = enforced(all);
  const snapshots = [before, after];
  const at = (path, ...fields) => keysOf(path, snapshots, ...fields);
  const sourcesOf = (owner) =>
    [owner, ...ofType(all, 'concat_fragment').filter(({ parameters }) => parameters.target === owner.title)].flatMap(
      ({ parameters }) => at(parameters.source, 'entry', 'target'),
    );
  const linkTargetsOf = (path) =>
    ofType(resources, 'file').flatMap(({ title, parameters }) => (title === path && parameters.target) || []);
  const facts = {
    all,
    before,
    after,
    owners: resources
      .filter(ownsPath)
      .map((each) => ({ ...each, keys: ownKeysOf(each, snapshots), sources: sourcesOf(each) })),
    editors: resources
      .filter(editedPathOf)
      .map((each) => ({ ...each, keys: at(editedPathOf(each), 'target', 'entry') })),
    mounts: ofType(resources, 'mount').map((each) => ({
      ...each,
      keys: [each.title, ...linkTargetsOf(each.title)].flatMap((path) => at(path, 'bare', 'bareTarget')),
      roots: at(each.title, 'target'),
    })),
    keyFiles: touchesKeys(resources) ? KEY_FILES.flatMap((path) => at(path, 'target')) : [],
  };
  return Object.keys(CONTRADICTIONS).find((name) => CONTRADICTIONS[name](facts));
}
