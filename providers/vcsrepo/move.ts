// Bringing a working copy to another commit.
import { Failure, Interrupted, type Plan, type RunCommand, run, type Unreported } from '../../src/sdk/index.ts';
import { movedSubmodules, workInTheWay, wouldBeLost } from './local-work.ts';
import { ownWritten } from './owners.ts';
import { noteFetched } from './pushed.ts';
import { isCommitId, mayBeCommitId, type Position, type Repository, refsIn } from './repository.ts';
import { reversal } from './undo-record.ts';

export interface Target extends Position {
  /** What to fetch for it: a ref or a whole id. */
  wanted?: string;
}

const PRETENDED = 'git has fetched';
const short = (commit: string): string => commit.slice(0, 12) || 'no commit';

const aside = (command: RunCommand['command']): Unreported => ({
  unreported: [{ ...run(command, [{ kind: 'assume', key: PRETENDED, value: true }]), undo: false }],
});

/** Undefined if it is where it should be. Only `latest` asks the source to find that out. */
export async function targetOf(repository: Repository): Promise<Target | undefined> {
  const { params, remote } = repository;
  const isLatest = params.ensure === 'latest';
  if (params.revision === undefined && !isLatest) return undefined;
  const head = await repository.head();
  const name = params.revision ?? head.branch;
  if (name === undefined) return undefined;
  const isAt = (commit = ''): boolean => name.length >= 7 && commit.startsWith(name.toLowerCase());
  if (isAt(head.commit)) return undefined;

  const [tag, branch] = [`refs/tags/${name}`, `refs/heads/${name}`];
  const local = refsIn(await repository.ask(['show-ref', '--head', '--dereference', '--', name], true));
  const current = local.get('HEAD');
  if (isAt(current)) return undefined;
  if (isCommitId(name)) return { commit: name.toLowerCase(), wanted: name };
  if (!isLatest) {
    const known = local.get(tag) ?? local.get(branch) ?? local.get(`refs/remotes/${remote}/${name}`);
    if (known !== undefined && known === current) return undefined;
  }

  const offered = await repository.askSource([tag, `${tag}^{}`, branch]);
  const wanted = params.revision !== undefined && offered.has(tag) ? tag : branch;
  const commit = offered.get(wanted);
  if (commit !== undefined) {
    const isThere = commit === current && (isLatest ? wanted === tag || head.branch === name : local.has(wanted));
    return isThere ? undefined : { commit, wanted, branch: wanted === branch ? name : undefined };
  }
  if (mayBeCommitId(name)) return current?.startsWith(name.toLowerCase()) ? undefined : { commit: name };
  // The source is empty, and so is its clone.
  if (current === undefined && params.revision === undefined) return undefined;
  throw new Failure(`${repository.url} has no branch or tag '${name}'`);
}

/** The commit that the source offers, if a run would take it. */
export async function offeredCommit(repository: Repository): Promise<string | undefined> {
  const { ensure, revision, branch } = repository.params;
  if (ensure === 'absent' || isCommitId(revision ?? '')) return undefined;
  if (await repository.isOfSource()) {
    const target = await targetOf(repository);
    return target?.commit ?? (ensure === 'latest' ? (await repository.position()).commit : undefined);
  }
  const name = revision ?? branch;
  const refs = name === undefined ? ['HEAD'] : [`refs/tags/${name}`, `refs/tags/${name}^{}`, `refs/heads/${name}`];
  const offered = await repository.askSource(refs);
  return refs.map((ref) => offered.get(ref)).find(Boolean);
}

/** Without refspecs, `from` is a remote, which gives its branches and tags. */
function fetchArguments({ params: { depth } }: Repository, from: string, refspecs: string[]): string[] {
  const tags = refspecs.length === 0 ? ['--tags', '--force'] : ['--no-tags'];
  const flags = ['--quiet', ...tags, '--no-recurse-submodules', '--update-shallow'];
  return ['fetch', ...flags, ...(depth ? [`--depth=${depth}`] : []), '--', from, ...refspecs];
}

/** The owner may lack the keys of the `user`, who must not run git in the owner's repository. So a copy is handed over. */
async function* fetchThroughCopy(repository: Repository, sources: string[], refspecs: string[]): Plan {
  const copy = `/var/tmp/catalog-agent-git.${crypto.randomUUID()}`;
  const giveTo = (uid: number): Unreported => aside({ argv: ['chown', '-hR', `+${uid}`, copy] });
  const inCopy = sources.map((each) => `+${each}:${isCommitId(each) ? 'refs/heads/wanted' : each}`);
  yield aside({ argv: ['mkdir', '-m', '700', copy] });
  try {
    yield giveTo(repository.userId);
    yield aside(repository.outside(['init', '--quiet', '--bare', copy]));
    yield aside(repository.outside(fetchArguments(repository, repository.url, inCopy), { env: { GIT_DIR: copy } }));
    yield giveTo(repository.ownerId);
    yield aside(repository.inside(fetchArguments(repository, copy, refspecs), { credentials: undefined }));
  } finally {
    yield aside({ argv: ['rm', '-rf', copy] });
  }
}

async function* fetch(repository: Repository, { wanted }: Target): Plan {
  const isNarrow = wanted !== undefined && (repository.params.depth || isCommitId(wanted));
  const sources = isNarrow ? [wanted] : ['refs/heads/*', 'refs/tags/*'];
  const refspecs = sources.map((each) => {
    if (isCommitId(each)) return each;
    if (each.startsWith('refs/tags/')) return `+${each}:${each}`;
    return `+${each}:refs/remotes/${repository.remote}/${each.slice('refs/heads/'.length)}`;
  });
  const direct =
    !isNarrow && repository.hasPlainRemote()
      ? fetchArguments(repository, repository.remote, [])
      : fetchArguments(repository, repository.url, refspecs);
  const isOwn = repository.ownerId === repository.userId;
  try {
    if (isOwn || /^(https?|git):/.test(repository.url)) return yield aside(repository.inside(direct));
  } catch (error) {
    if (isOwn || error instanceof Interrupted) throw error;
  }
  yield* fetchThroughCopy(repository, sources, refspecs);
}

/** Remembered until the submodules have followed, since HEAD alone would say that all is done. */
const unfinished = ({ path }: Repository): string => `submodules of ${path}`;
const noting = (repository: Repository, value?: true): Unreported => ({
  unreported: [{ kind: 'remember', key: unfinished(repository), value }],
});

function submoduleUpdate(repository: Repository): RunCommand {
  const args = [
    'submodule',
    '--quiet',
    'update',
    '--init',
    '--recursive',
    ...(repository.params.force ? ['--force'] : []),
  ];
  return { ...run(repository.inside(args), [{ kind: 'unknown' }]), undo: false };
}

export async function* finishSubmodules(repository: Repository): Plan {
  if (repository.params.submodules === false || !repository.has('.gitmodules')) return;
  if (!repository.host.recall(unfinished(repository))) return;
  const started = new Date();
  yield [{ what: 'submodules', detail: 'update', actions: [submoduleUpdate(repository)] }, noting(repository)];
  yield* ownWritten(repository, started);
}

/** A dry run may lack the commit, and then cannot tell what is in the way. */
export async function* checkOut(repository: Repository, from: Position, to: Position, hint?: string): Plan {
  const { path, params, host, remote } = repository;
  const started = new Date();
  const commit = await repository.commitOf(to.commit);
  if (!commit && !host.assumed(PRETENDED)) throw new Failure(`${path} cannot find the commit ${to.commit}`);
  const work = commit ? await workInTheWay(repository, from, { ...to, commit }) : [];
  if (!host.recall(unfinished(repository))) work.push(...(await movedSubmodules(repository)));
  if (work.length > 0 && !params.force) throw wouldBeLost(path, work, hint);

  const { branch } = to;
  const formerTip = branch && (await repository.commitOf(`refs/heads/${branch}`));
  const flags = [params.force ? '--force' : '--no-overwrite-ignore', ...(branch ? ['-B', branch] : ['--detach'])];
  const { user, identity, submodules, umask, group } = params;
  const kept = { user, identity, submodules, umask, group, remote };
  const checkout: RunCommand = {
    ...run(repository.inside(['checkout', '--quiet', ...flags, commit || to.commit, '--'], { mustFinish: true }), [
      { kind: 'unknown' },
    ]),
    writesIn: [path],
    undo: from.commit ? reversal({ did: 'move', path, params: kept, from, to: commit }) : undefined,
  };
  // The module resets the branch, which leaves this way back.
  if (formerTip) yield aside(repository.inside(['update-ref', 'ORIG_HEAD', formerTip]));
  else if (branch) {
    yield aside(repository.inside(['config', `branch.${branch}.remote`, remote]));
    yield aside(repository.inside(['config', `branch.${branch}.merge`, `refs/heads/${branch}`]));
  }
  yield {
    what: 'revision',
    from: short(from.commit),
    to: short(commit || to.commit),
    properties: { branch, discards: work.join('; ') || undefined },
    actions: [checkout, ...(submodules === false ? [] : noting(repository, true).unreported)],
  };
  yield* ownWritten(repository, started);
  if (submodules === false) return;
  if (repository.has('.gitmodules')) {
    yield { unreported: [submoduleUpdate(repository)] };
    yield* ownWritten(repository, started);
  }
  yield noting(repository);
}

export async function* move(repository: Repository, target: Target): Plan {
  const { path, host } = repository;
  if (host.files.entry(`${path}/.git`)?.uid !== repository.ownerId)
    throw new Failure(`${path} and its .git have different owners, so it is not updated`, {
      hint: "give it an 'owner'",
    });
  const from = await repository.position();
  const isNamed = target.wanted?.startsWith('refs/');
  if (isNamed || !(await repository.commitOf(target.commit))) {
    const tip = target.branch ? await repository.commitOf(`refs/heads/${target.branch}`) : '';
    yield* noteFetched(repository, [from.commit, tip]);
    yield* fetch(repository, target);
    if (!host.assumed(PRETENDED)) yield* noteFetched(repository);
  }
  // The branch may have moved on since the source was asked.
  const isFetched = target.branch !== undefined && !host.assumed(PRETENDED);
  const commit = isFetched
    ? await repository.commitOf(`refs/remotes/${repository.remote}/${target.branch}`)
    : target.commit;
  yield* checkOut(repository, from, { branch: target.branch, commit });
}
