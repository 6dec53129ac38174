// What a working copy holds that its source does not.
import { Failure, selfAndAncestors } from '../../src/sdk/index.ts';
import { unpushed } from './pushed.ts';
import { linesOf, lostAndFound, type Position, type Repository } from './repository.ts';

const SHOWN = 5;
const IN_SUBMODULE =
  'git --no-pager log -1 --format=x --branches --glob="refs/stas[h]" --not --remotes | sed "s/.*/work/"; git status --porcelain --ignored';

export function listed(kind: string, names: string[]): string[] {
  const more = names.length > SHOWN ? ` and ${names.length - SHOWN} more` : '';
  return names.length === 0 ? [] : [`${kind} (${names.slice(0, SHOWN).join(', ')}${more})`];
}

export function wouldBeLost(path: string, work: string[], hint = "save it, or discard it with 'force: true'"): Failure {
  return new Failure(`${path} has local work that would be lost: ${work.join('; ')}`, { hint });
}

async function changedFiles(repository: Repository, flags: string[]): Promise<{ state: string; name: string }[]> {
  const entries = (await repository.ask(['status', '--porcelain', '-z', '--no-renames', ...flags])).split('\0');
  const kept = lostAndFound(repository.path, repository.host);
  return entries
    .map((entry) => ({ state: entry.slice(0, 2), name: entry.slice(3) }))
    .filter(({ name }) => name !== '' && name.split('/')[0] !== kept);
}

function described(files: { state: string; name: string }[]): string[] {
  const kinds: Record<string, string> = { '??': 'untracked files', '!!': 'ignored files' };
  return ['edits', ...Object.values(kinds)].flatMap((kind) =>
    listed(
      kind,
      files.filter(({ state }) => (kinds[state] ?? 'edits') === kind).map(({ name }) => name),
    ),
  );
}

/** What would go with the whole directory. */
export async function allWork(repository: Repository): Promise<string[]> {
  const { host, path } = repository;
  const files = await changedFiles(repository, ['--ignored', '--untracked-files=normal', '--ignore-submodules=none']);
  const inSubmodules = repository.has('.gitmodules')
    ? await repository.ask([
        'submodule',
        '--quiet',
        'foreach',
        '--recursive',
        `[ -z "$(${IN_SUBMODULE})" ] || echo "$displaypath"`,
      ])
    : '';
  return [
    ...described(files),
    ...listed('unpushed commits', await unpushed(repository, ['--exclude=refs/stash', '--all'])),
    ...listed('stashes', linesOf(await repository.ask(['stash', 'list', '--format=%gd']))),
    ...listed('work in submodules', linesOf(inSubmodules)),
    ...listed('other worktrees', repository.has('.git/worktrees') ? host.files.list(`${path}/.git/worktrees`) : []),
  ];
}

/** What a checkout would overwrite or leave behind. Edits to files that it does not change are carried along. */
export async function workInTheWay(repository: Repository, from: Position, to: Position): Promise<string[]> {
  const replaced = to.branch === undefined ? '' : await repository.commitOf(`refs/heads/${to.branch}`);
  const commits = [
    ...(replaced ? await unpushed(repository, [replaced], ['--tags', to.commit]) : []),
    ...(from.branch === undefined
      ? await unpushed(repository, [from.commit], ['--tags', '--branches', to.commit])
      : []),
  ];
  const difference = from.commit ? ['diff-tree', from.commit] : ['ls-tree'];
  const names = await repository.ask([...difference, '-r', '-z', '--name-only', to.commit]);
  const changing = new Set(names.split('\0').map((name) => `/${name}`));
  const files = await changedFiles(repository, ['--untracked-files=all', '--ignored=matching', '--ignore-submodules']);
  const touched = files.filter(({ name }) =>
    selfAndAncestors(`/${name.replace(/\/$/, '')}`).some((each) => each !== '/' && changing.has(each)),
  );
  return [...described(touched), ...listed('unpushed commits', commits)];
}

/** Those that are not at their recorded commit, and would be put there. */
export async function movedSubmodules(repository: Repository): Promise<string[]> {
  if (repository.params.submodules === false || !repository.has('.gitmodules')) return [];
  const lines = linesOf(await repository.ask(['submodule', 'status', '--recursive']));
  return listed(
    'submodules at other commits',
    lines.flatMap((line) => /^\+\S+ (.*?)( \(.*\))?$/.exec(line)?.[1] ?? []),
  );
}
