// The owner and group of a working copy's files, and of nothing else that lies in it.
import {
  type Catalog,
  type Command,
  groupName,
  isBeneath,
  type Mapping,
  ownerName,
  type Plan,
  type RunCommand,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { lostAndFound, type Repository } from './repository.ts';
import { type Ids, reversal } from './undo-record.ts';

/** Objects may be hard links into a local source, which must keep its owner. */
const UNLINK = `[ ! -d "$1" ] || find "$1" -type f -links +1 -exec sh -ec 'for f; do cp -p "$f" "$f.tmp"; mv -f "$f.tmp" "$f"; done' sh {} +`;

export function declaredIds({ params: { owner, group }, host: { accounts } }: Repository): Ids {
  return {
    uid: owner === undefined ? undefined : accounts.uid(owner),
    gid: group === undefined ? undefined : accounts.gid(group),
  };
}

/** What other resources own in it. A directory that is only declared to exist leaves its owner to the working copy. */
export function declaredIn(path: string, catalog: Catalog): string[] {
  return catalog.paths.all
    .filter((claim) => claim.kind === 'owns' && isBeneath(claim.path, path))
    .filter(({ resource }) => {
      const { ensure, owner, group } = resource.params as Mapping;
      return ensure !== 'directory' || (owner ?? group) !== undefined;
    })
    .map((claim) => claim.path);
}

/** Tests for `find`. */
const having = ({ uid, gid }: Ids): string[] => [
  ...(uid === undefined ? [] : ['-uid', String(uid)]),
  ...(gid === undefined ? [] : ['-gid', String(gid)]),
];
const lacking = (ids: Ids): string[] => ['!', '(', ...having(ids), ')'];
const named = (path: string, tail = ''): string[] => ['-path', `${path.replace(/[\\*?[]/g, '\\$&')}${tail}`];

/** The part of a `find` that keeps it out of other filesystems and the spared paths. */
function pruning({ path, host }: Repository, spared: string[]): string[] {
  const mounts = host.mounts.within(path).map(({ target }) => target);
  const kept = lostAndFound(path, host);
  return [...mounts, ...(kept ? [`${path}/${kept}`] : []), ...spared]
    .filter((each) => each !== path)
    .flatMap((each) => [...named(each), '-prune', '-o']);
}

function chown(repository: Repository, ids: Ids, spared: string[], tests: string[] = []): RunCommand {
  const { path } = repository;
  const spec = `${ids.uid === undefined ? '' : `+${ids.uid}`}${ids.gid === undefined ? '' : `:+${ids.gid}`}`;
  const filter = [...pruning(repository, spared), ...tests];
  // With -execdir, a directory that is swapped for a link leads nowhere else. It refuses a relative PATH.
  const command: Command =
    filter.length === 0
      ? { argv: ['chown', '-hRP', spec, '--', path] }
      : {
          argv: ['find', path, '-ignore_readdir_race', ...filter, ...lacking(ids)].concat([
            '-execdir',
            'chown',
            '-h',
            spec,
            '--',
            '{}',
            '+',
          ]),
          label: `chown ${path}`,
          env: { PATH: '/usr/bin:/bin' },
        };
  return { ...run(command, [{ kind: 'attributes', path, ...ids }]), undo: false };
}

export function* ownClone(repository: Repository): SyncPlan {
  const ids = declaredIds(repository);
  if (having(ids).length > 0) yield { unreported: [chown(repository, ids, [])] };
}

/** git has run as the owner, so only the group can be wrong: in `.git`, and on what is tracked and new since then. */
export async function* ownWritten(repository: Repository, since: Date): Plan {
  const { path, ownerId } = repository;
  const { gid } = declaredIds(repository);
  if (gid === undefined) return;
  const others = (await repository.ask(['ls-files', '-z', '--others', '--directory'])).split('\0');
  const untracked = others.filter((name) => name.endsWith('/')).map((name) => `${path}/${name.slice(0, -1)}`);
  const written = ['(', ...named(`${path}/.git`, '/*'), '-o', '-newerct', since.toISOString(), ')'];
  yield { unreported: [chown(repository, { gid }, untracked, [...having({ uid: ownerId }), ...written])] };
}

/** The top and `.git` stand for the whole tree. With `only`, files that have other ids stay as they are. */
export async function* ownership(repository: Repository, toSpare: () => string[], only: Ids = {}): Plan {
  const { path, params, host } = repository;
  const ids = declaredIds(repository);
  const { uid, gid } = ids;
  if (uid === undefined && gid === undefined) return;
  const wrong = [path, `${path}/.git`]
    .map((each) => host.files.entry(each))
    .find((entry) => entry && (entry.uid !== (uid ?? entry.uid) || entry.gid !== (gid ?? entry.gid)));
  if (!wrong) return;
  const spared = toSpare();

  // One former owner can be given back. With several, the undo says that it cannot take this back.
  const before = { uid: uid === undefined ? uid : wrong.uid, gid: gid === undefined ? gid : wrong.gid };
  const argv = ['find', path, ...pruning(repository, spared), ...lacking(before), '-print', '-quit'];
  const odd = await host.query({ argv, timeoutSeconds: 300 });
  const former = { owner: before.uid?.toString(), group: before.gid?.toString() };
  const undo =
    odd.status === 0 && odd.stdout === '' ? reversal({ did: 'own', path, params: former, spared, to: ids }) : undefined;

  const as = repository.identityOf(repository.ownerId);
  const unlink = run(
    { argv: ['sh', '-c', UNLINK, 'sh', `${path}/.git/objects`], label: 'copy linked objects', as },
    [],
  );
  const actions = [
    { ...unlink, undo: false as const },
    { ...chown(repository, ids, spared, having(only)), writesIn: [path], undo },
  ];
  if (uid !== undefined && uid !== wrong.uid)
    yield { what: 'owner', from: ownerName(wrong.uid, host), to: params.owner, actions };
  else yield { what: 'group', from: groupName(wrong.gid, host), to: params.group, actions };
}
