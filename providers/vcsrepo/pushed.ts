// Which commits came from the source. What the remote's branches do not show is kept in the agent's state.
import type { Plan, SyncPlan } from '../../src/sdk/index.ts';
import { isCommitId, linesOf, type Repository } from './repository.ts';

const keyOf = ({ path }: Repository): string => `commits fetched into ${path}`;

function remembered(repository: Repository): string[] {
  const value = repository.host.recall(keyOf(repository));
  return typeof value === 'string' ? value.split(' ').filter(isCommitId) : [];
}

async function revList(repository: Repository, args: string[]): Promise<string[]> {
  return linesOf(await repository.ask(['rev-list', '--ignore-missing', ...args, '--']));
}

/** What the latest fetch brought from the source, such as tags that are on no branch. */
function lastFetched(repository: Repository): string[] {
  return linesOf(repository.read('FETCH_HEAD'))
    .filter((line) => !/(\t| of )\.$/.test(line))
    .map((line) => line.split('\t')[0] ?? '')
    .filter(isCommitId);
}

const known = (repository: Repository): string[] => [...remembered(repository), ...lastFetched(repository)];

/** The commits that `tips` reach, and that neither the source is known to have nor `kept` reaches. */
export function unpushed(repository: Repository, tips: string[], kept: string[] = []): Promise<string[]> {
  return revList(repository, ['--abbrev-commit', ...tips, '--not', '--remotes', ...known(repository), ...kept]);
}

function* remember(repository: Repository, commits: string[]): SyncPlan {
  const value = [...new Set(commits)].sort().join(' ');
  if (value !== remembered(repository).join(' '))
    yield { unreported: [{ kind: 'remember', key: keyOf(repository), value: value || undefined }] };
}

/** Those of `names` that no branch of the remote reaches, as commits. */
async function offBranches(repository: Repository, names: string[]): Promise<string[]> {
  if (names.length === 0) return [];
  const off = new Set(await revList(repository, [...names, '--not', '--remotes']));
  return off.size === 0 ? [] : (await revList(repository, ['--no-walk', ...names])).filter((each) => off.has(each));
}

/** All that a new clone has is the source's. */
export async function* noteClone(repository: Repository): Plan {
  if (!repository.exists()) return;
  yield* remember(repository, await offBranches(repository, ['--all']));
}

/** If the source's history has been rewritten, `tips` that came from it would look like local work after a fetch. */
export async function* noteFetched(repository: Repository, tips: string[] = []): Plan {
  const commits = await offBranches(repository, known(repository));
  for (const tip of new Set(tips)) if (tip && (await unpushed(repository, [tip])).length === 0) commits.push(tip);
  yield* remember(repository, commits);
}
