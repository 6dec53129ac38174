// Where `--repo` checks a commit out. A real run's directory is always the same, and a dry run has its own beside it.
import { escapeRegExp } from './wildcard.ts';

export const CHECKOUT = 'checkout';
export const DRY_SUFFIX = '.dry-run-';
const OF_DRY_RUN = /(?<=\/checkout)\.dry-run-[\w-]+/g;

/** The commit that a catalog was read from. */
export interface Revision {
  /** Without its credentials. */
  url: string;
  ref: string;
  /** The catalog's, from the top of the repository. */
  path: string;
  commit: string;
  /** It is the last good commit, in place of one that could not be used. */
  isFallback?: true;
}

/** With the paths that a real run would have, for whatever is compared with a real run's records. */
export function asInRealRun(text: string): string {
  return text.includes(DRY_SUFFIX) ? text.replace(OF_DRY_RUN, '') : text;
}

/** Gives a function that names the files of the checkouts in `home` as their repository does. */
export function repositoryNames(home: string): (text: string) => string {
  const top = new RegExp(`${escapeRegExp(`${home}/${CHECKOUT}`)}(/?)`, 'g');
  return (text) => asInRealRun(text).replace(top, (_, slash) => (slash ? '' : '.'));
}

export function shortCommit(commit: string): string {
  return commit.slice(0, 12);
}

export function describeRevision({ url, ref, commit, isFallback }: Revision): string {
  const which = isFallback ? `, the last good one of ${ref}` : ` of ${ref}`;
  return `${commit}${which} in ${url}`;
}
