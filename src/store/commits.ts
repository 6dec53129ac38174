// The last good commit of each repository, ref and path: one that was let through to be applied, and not taken back.
import type { Revision } from '../common/checkouts.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'commits.json';
const MOST = 20;

type Followed = Pick<Revision, 'url' | 'ref' | 'path'>;

export interface GoodCommit extends Followed {
  commit: string;
  /** The one before it, for as long as its first run may be taken back. */
  previous?: string;
}

const isSame = (a: Followed, b: Followed): boolean => a.url === b.url && a.ref === b.ref && a.path === b.path;

export function readGoodCommits(directory: StateDirectory): GoodCommit[] {
  const good = directory.read(FILE)?.good;
  return Array.isArray(good) ? good : [];
}

export function lastGoodCommit(directory: StateDirectory, followed: Followed): string | undefined {
  return readGoodCommits(directory).find((each) => isSame(each, followed))?.commit;
}

/** `choose` gives the good commit and the one before it. */
function update(
  directory: StateDirectory,
  { url, ref, path }: Followed,
  choose: (old?: GoodCommit) => (string | undefined)[],
): void {
  const all = readGoodCommits(directory);
  const old = all.find((each) => isSame(each, { url, ref, path }));
  const [commit, previous] = choose(old);
  if (commit === old?.commit && previous === old?.previous) return;
  const good = [...all.filter((each) => each !== old), ...(commit ? [{ url, ref, path, commit, previous }] : [])];
  directory.write(FILE, { good: good.slice(-MOST) }, true);
}

/** `resumes` says that this run stands or falls with an interrupted one. */
export function noteGoodCommit(directory: StateDirectory, revision: Revision, resumes: boolean): void {
  const { commit } = revision;
  update(directory, revision, (old) => {
    if (resumes && old?.previous) return [commit, old.previous];
    return [commit, old?.commit === commit ? undefined : old?.commit];
  });
}

export function forgetCommit(directory: StateDirectory, revision: Revision): void {
  const isTakenBack = (old?: GoodCommit): boolean => old?.commit === revision.commit;
  update(directory, revision, (old) => (isTakenBack(old) ? [old?.previous] : [old?.commit, old?.previous]));
}
