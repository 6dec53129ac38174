import { Failure, Missing, type Plan, type PlanContext, type Resource, unmountedPointOf } from '../../src/sdk/index.ts';
import { CLONED, cloning, contentsOf, firstMissing, removing } from './clone.ts';
import { allWork, listed, wouldBeLost } from './local-work.ts';
import { finishSubmodules, move, targetOf } from './move.ts';
import { declaredIds, declaredIn, ownClone, ownership } from './owners.ts';
import { noteClone } from './pushed.ts';
import { Repository } from './repository.ts';
import type { Params } from './schema.ts';
import { excludes, safeDirectory } from './settings.ts';
import { reversal } from './undo-record.ts';

/** Why what is in the directory is not the declared repository. */
async function stranger(repository: Repository, contents: string[]): Promise<string> {
  const { path, remote } = repository;
  if (!repository.exists()) return `${path} is not a git repository, and holds ${listed('files', contents)}`;
  const url = await repository.storedUrl();
  return url ? `${path} is a clone of another source, ${url}` : `${path} is a repository with no remote '${remote}'`;
}

export async function* create(repository: Repository, context: PlanContext): Plan {
  const { path, params, host, url } = repository;
  const bare = unmountedPointOf(path, context);
  if (bare) throw new Missing(`fstab lists ${bare}, which is not mounted, so nothing is cloned there`);
  const contents = contentsOf(path, host);
  const replaces = contents.length > 0;
  if (replaces && !params.force)
    throw new Failure(await stranger(repository, contents), { hint: "move it away, or discard it with 'force: true'" });
  // An owner who does not exist must not leave a clone behind.
  declaredIds(repository);
  const undo = replaces ? undefined : reversal({ did: 'clone', path, made: firstMissing(path, host) });
  const { revision, branch, user, owner, group } = params;
  yield {
    what: 'ensure',
    from: 'absent',
    to: 'present',
    properties: {
      source: url,
      revision,
      branch,
      depth: params.depth?.toString(),
      user,
      owner,
      excludes: params.excludes?.join(', '),
      group,
      discards: listed('files', contents)[0],
    },
    actions: [{ ...cloning(repository, replaces), undo }],
  };
  yield* ownClone(repository);
  // A dry run has made no clone, and what it would replace is not the source's.
  if (!host.assumed(CLONED)) yield* noteClone(repository);
}

async function* remove(repository: Repository, { catalog, warn }: PlanContext): Plan {
  const { path, params, host } = repository;
  const contents = contentsOf(path, host);
  if (contents.length === 0) return;
  const isOurs = await repository.isOfSource();
  if (!isOurs && catalog.fromPuppet)
    return warn('nothing in Puppet', `${await stranger(repository, contents)}, so it stays`);
  if (!isOurs && !params.force)
    throw new Failure(await stranger(repository, contents), { hint: "discard it with 'force: true'" });
  const work = isOurs ? await allWork(repository) : listed('files', contents);
  if (work.length > 0 && !params.force) throw wouldBeLost(path, work);

  const action = removing(path, path, host);
  const source = work.length === 0 ? await repository.storedUrl() : '';
  if (source) {
    const { user, identity, remote, depth, submodules } = params;
    const [owner, group] = [String(repository.ownerId), String(host.files.entry(path)?.gid)];
    const former = { source, user, identity, remote, depth, submodules, owner, group };
    action.undo = reversal({ did: 'remove', path, params: former, from: await repository.position() });
  }
  const properties = { discards: work.join('; ') || undefined };
  yield { what: 'ensure', from: 'present', to: 'absent', properties, actions: [action] };
}

async function* update(repository: Repository, { catalog }: PlanContext): Plan {
  const target = await targetOf(repository);
  yield* ownership(repository, () => declaredIn(repository.path, catalog));
  if (!target) return yield* finishSubmodules(repository);
  yield* move(repository, target);
}

export async function* plan({ name, params }: Resource<Params>, context: PlanContext): Plan {
  const { host } = context;
  // A removal does not reach through a link.
  const path = params.ensure === 'absent' ? host.files.locate(name) : host.files.resolve(name);
  const repository = new Repository(path, params, host);
  if (params.ensure === 'absent') yield* remove(repository, context);
  else {
    yield* (await repository.isOfSource()) ? update(repository, context) : create(repository, context);
    yield* excludes(repository);
  }
  yield* safeDirectory(repository);
}
