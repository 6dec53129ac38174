// Making and removing a whole working copy.
import {
  type Command,
  Failure,
  type Host,
  Missing,
  parentOf,
  type RunCommand,
  run,
  selfAndAncestors,
} from '../../src/sdk/index.ts';
import { isCommitId, lostAndFound, type Repository } from './repository.ts';

/** Where a clone grows, inside its directory: that may be a mount point, or all that the user can write to. */
const STAGE = '.catalog-agent-clone.tmp';

/** Assumed by a dry run that has pretended to clone. */
export const CLONED = 'git has cloned';

/** Takes away the directories from $target up to $made, as far as they are empty. */
const UNMAKE = `
unmake() {
  cd /
  while [ -n "$made" ] && rmdir -- "$target" 2>/dev/null && [ "$target" != "$made" ]; do target=\${target%/*}; done
}`;

// The module's steps, in one process, so that it cleans up after itself even if the agent is killed.
// "$@" is git, and values are variables.
const CLONE = `${UNMAKE}
set -e
away=
trap 'status=$?; set +e; rm -rf -- "$target/${STAGE}" \${away:+"$away"}; [ $status = 0 ] || unmake; exit $status' EXIT
trap 'exit 1' TERM INT HUP PIPE
mkdir -p -- "$target"
cd -P -- "$target"
[ "$PWD" = "$target" ]
rm -rf ${STAGE}
mkdir -m 700 ${STAGE}
cd -P ${STAGE}
[ "$PWD" = "$target/${STAGE}" ] || exit 1
[ -z "$exposed" ] || { [ -O . ] && away=$(mktemp -d /var/tmp/catalog-agent-git.XXXXXX); } || exit 1
(
  cd "\${away:-.}"
  "$@" clone --quiet \${copies:+--no-hardlinks} --origin="$remote" \${depth:+--no-local --depth="$depth"} \${branch:+--branch="$branch"} -- "$url" new
  cd new
  [ -z "$copies" ] || find .git/objects -name info -prune -o -type f -exec chmod a-w -- {} +
  [ -z "$whole_id" ] || "$@" cat-file -e "$revision" ||
    "$@" fetch --quiet --no-auto-gc \${depth:+--depth="$depth"} -- "$remote" "$revision"
  if [ -n "$revision" ]; then
    if ! "$@" show-ref --quiet --verify "refs/heads/$revision" && "$@" show-ref --quiet --verify "refs/remotes/$remote/$revision"; then
      "$@" checkout --quiet --force -b "$revision" --track "refs/remotes/$remote/$revision"
    else
      "$@" checkout --quiet --force "$revision" --
    fi
  fi
  [ -z "$fetches" ] || "$@" fetch --quiet --no-auto-gc --tags -- "$remote"
  [ -z "$submodules" ] || [ ! -e .gitmodules ] || "$@" submodule --quiet update --init --recursive
)
[ -z "$away" ] || cp -RP "$away/new" new
trap '' TERM INT HUP PIPE
[ -z "$replaces" ] || find .. -mindepth 1 -maxdepth 1 ! -name ${STAGE} ! -name "$kept" -exec rm -rf --one-file-system -- {} +
find new -mindepth 1 -maxdepth 1 ! -name .git -exec mv -n -t .. -- {} +
mv -n -t .. new/.git
rmdir new`;

// The repository goes last, so that what an interruption leaves is still known to be one.
const REMOVE = `${UNMAKE}
set -e
cd -P -- "$target"
[ "$PWD" = "$target" ]
find . -mindepth 1 -maxdepth 1 ! -name .git ! -name "$kept" -exec rm -rf --one-file-system -- {} +
rm -rf --one-file-system .git
unmake`;

export function contentsOf(path: string, host: Host): string[] {
  const { files } = host;
  const entry = files.entry(path);
  if (entry && entry.kind !== 'directory') throw new Failure(`${path} is not a directory`);
  return entry ? files.list(path).filter((name) => name !== STAGE && name !== lostAndFound(path, host)) : [];
}

function requireNoMounts(path: string, { mounts }: Host): void {
  const mount = mounts.within(path).find(({ target }) => target !== path);
  if (mount) throw new Failure(`${path} is not emptied, because a filesystem is mounted on ${mount.target}`);
}

/** The highest directory that a clone would have to make. */
export function firstMissing(path: string, { files }: Host): string | undefined {
  return selfAndAncestors(path).findLast((each) => !files.entry(each));
}

export function cloning(repository: Repository, replaces: boolean): RunCommand {
  const { path, params, host, url, remote } = repository;
  const { revision, depth } = params;
  if (url.startsWith('/') && ![url, `${url}.git`].some((each) => host.files.entry(host.files.resolve(each))))
    throw new Missing(`the repository ${url} does not exist`);
  if (replaces) requireNoMounts(path, host);
  // Only a whole id can be fetched by itself, so in a shallow clone a short one can only be a name.
  const isWholeId = revision !== undefined && isCommitId(revision);
  // A user who owns a directory above could swap the clone for one with a config of their own, while root is in it.
  const isExposed = repository.userId === 0 && selfAndAncestors(path).some((each) => host.files.entry(each)?.uid);
  const made = firstMissing(path, host);
  const env = {
    target: path,
    made,
    kept: lostAndFound(path, host) ?? '',
    url,
    remote,
    depth: depth ? String(depth) : '',
    branch: depth && !isWholeId ? (revision ?? params.branch) : params.branch,
    revision,
    // A hard link would pass the change of owner on to a local source.
    copies: params.owner !== undefined || params.group !== undefined ? 'yes' : '',
    whole_id: isWholeId ? 'yes' : '',
    // All tags would bring the history that a depth is there to leave out.
    fetches: !depth && (revision !== undefined || params.ensure === 'latest') ? 'yes' : '',
    submodules: params.submodules === false ? '' : 'yes',
    exposed: isExposed ? 'yes' : '',
    replaces: replaces ? 'yes' : '',
  };
  const git = repository.outside([], { label: 'git clone', env });
  const command: Command = { ...git, argv: ['sh', '-c', CLONE, 'sh', ...git.argv] };
  const directories = selfAndAncestors(path).filter((each) => !host.files.entry(each));
  const effects = directories
    .reverse()
    .map((each) => ({ kind: 'mkdir' as const, path: each, uid: git.as?.uid, gid: git.as?.gid }));
  return {
    ...run(command, [...effects, { kind: 'assume', key: CLONED, value: true }, { kind: 'unknown' }]),
    writesIn: [path],
  };
}

/** `made` is the highest directory that goes too. */
export function removing(path: string, made: string | undefined, host: Host): RunCommand {
  requireNoMounts(path, host);
  const command = {
    argv: ['sh', '-c', REMOVE],
    label: `remove ${path}`,
    env: { target: path, made, kept: lostAndFound(path, host) ?? '' },
    mustFinish: true,
  };
  const gone =
    made === undefined || host.mounts.at(path) ? contentsOf(path, host).map((name) => `${path}/${name}`) : [path];
  const effects = gone.map((each) => ({ kind: 'remove' as const, path: each }));
  return { ...run(command, effects), writesIn: [parentOf(path)] };
}
