// The good commits of each repository and path: those that were let through to be applied, and not taken back.
import type { Revision } from '../common/checkouts.ts';
import { nextRun } from './journal/format.ts';
import type { StateDirectory } from './state.ts';

const FILE = 'commits.json';
const MOST_OF_ONE = 5;
const MOST = 100;

type Followed = Pick<Revision, 'url' | 'path'>;

interface GoodCommit extends Followed {
  commit: string;
  /** The number of its first run, unless that is known to have changed nothing. */
  firstRun?: number;
}

const isSame = (a: Followed, b: Followed): boolean => a.url === b.url && a.path === b.path;

function readAll(directory: StateDirectory): GoodCommit[] {
  const good = directory.read(FILE)?.good;
  return Array.isArray(good) ? good : [];
}

/** The last is the one that the host last had. */
export function goodCommits(directory: StateDirectory, followed: Followed): string[] {
  return readAll(directory).flatMap((each) => (isSame(each, followed) ? each.commit : []));
}

function update(directory: StateDirectory, followed: Followed, change: (own: GoodCommit[]) => GoodCommit[]): void {
  const all = readAll(directory);
  const old = all.filter((each) => isSame(each, followed));
  const own = change(old).slice(-MOST_OF_ONE);
  if (JSON.stringify(own) === JSON.stringify(old)) return;
  directory.write(FILE, { good: [...all.filter((each) => !old.includes(each)), ...own].slice(-MOST) }, true);
}

/** `resumes` says that this run stands or falls with an interrupted one. */
export function noteGoodCommit(directory: StateDirectory, { url, path, commit }: Revision, resumes: boolean): void {
  const run = nextRun(directory.path);
  update(directory, { url, path }, (old) => {
    // A run that changed nothing has left its number to this one.
    const own = old.map((each) => (each.firstRun === run && !resumes ? { ...each, firstRun: undefined } : each));
    return own.at(-1)?.commit === commit ? own : [...own, { url, path, commit, firstRun: run }];
  });
}

/** Forgets the commits whose first run is among those that are taken back. */
export function forgetCommits(directory: StateDirectory, followed: Followed, runs: number[]): void {
  update(directory, followed, (own) => own.filter(({ firstRun }) => !runs.some((run) => run === firstRun)));
}
