// `--repo`: the catalog is read from the newest commit of a git repository, or else from the last good one.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { DRY_SUFFIX, type Revision, shortCommit } from '../../common/checkouts.ts';
import { isWithin } from '../../common/paths.ts';
import { Failure, Interrupted, problemFrom } from '../../common/problem.ts';
import type { Prepared } from '../../engine/prepare.ts';
import type { Reporter } from '../../report/reporter.ts';
import { goodCommits } from '../../store/commits.ts';
import { newHolderName } from '../../store/lock-holder.ts';
import { stateToRead } from '../../store/state.ts';
import { Checkout } from './checkout.ts';
import { enterHome, homeOf, removeDryRuns } from './layout.ts';
import type { Remote } from './objects.ts';

export interface RepositoryOptions extends Remote {
  /** The catalog's, from the top of the repository, and normalised. */
  path: string;
  signersFile?: string;
  stateDirectory: string;
}

/** The run that wants the catalog. Unless it is dry, it has the lock. */
export interface Asker {
  noop: boolean;
  stop: AbortSignal;
}

/** Loads `file`, in the checkout at `top`. It throws, or gives nothing because it has reported why. */
export type Loader = (file: string, top: string) => Promise<Prepared | undefined>;

export class Repository {
  readonly home: string;
  readonly file: string;
  /** Names this process's own checkout, once a dry run has needed one. */
  private holder: string | undefined;

  constructor(private readonly options: RepositoryOptions) {
    this.home = homeOf(options.stateDirectory, options.url, options.path);
    this.file = options.path;
  }

  /** Reports an error whenever it gives anything but the newest commit. */
  async load(loader: Loader, asker: Asker, reporter: Reporter): Promise<Prepared | undefined> {
    const { options } = this;
    const { url, ref, path, stateDirectory } = options;
    enterHome(stateDirectory, this.home, asker.noop);
    const checkout = this.checkoutFor(asker);
    const state = stateToRead(stateDirectory);
    const reported = (error: unknown): undefined => {
      if (error instanceof Interrupted) throw error;
      reporter.problem(problemFrom(error));
    };
    const attempt = (commit: string, isFallback?: true): Promise<Prepared | undefined> =>
      this.loadCommit({ url, ref, path, commit, isFallback }, checkout, loader).catch(reported);

    reporter.progress(`Fetching ${url}`);
    const kept = goodCommits(state, options);
    const newest = await checkout.fetch(options, kept).catch(reported);
    const prepared = newest && (await attempt(newest));
    if (prepared || asker.stop.aborted) return prepared || undefined;

    const good = kept.at(-1);
    const fallback = good && good !== newest ? await attempt(good, true) : undefined;
    const trouble = newest ? `commit ${shortCommit(newest)} cannot be used` : 'the newest commit cannot be had';
    const outcome = fallback && good ? `so the last good one, ${shortCommit(good)}, takes its place` : undefined;
    reporter.error(`${trouble}, ${outcome ?? 'and there is no good one to take its place'}`);
    return fallback;
  }

  /** Whether the files of a catalog that was loaded earlier are still as they were. */
  stillHolds({ commit }: Revision, asker: Asker): boolean {
    return this.checkoutFor(asker).holds(commit);
  }

  /** Removes the checkout of this process's dry runs. */
  close(): void {
    if (this.holder && existsSync(this.home)) removeDryRuns(this.home, (holder) => holder === this.holder);
  }

  private checkoutFor({ noop, stop }: Asker): Checkout {
    if (noop) this.holder ??= newHolderName();
    return new Checkout(this.home, noop ? DRY_SUFFIX + this.holder : '', stop);
  }

  private async loadCommit(revision: Revision, checkout: Checkout, loader: Loader): Promise<Prepared | undefined> {
    const { commit, path } = revision;
    const { signersFile } = this.options;
    if (signersFile !== undefined) await checkout.verify(commit, signersFile);
    await checkout.moveTo(commit);
    const file = join(checkout.top, path);
    if (!existsSync(file)) throw new Failure(`commit ${shortCommit(commit)} has no ${path}`);
    if (!isWithin(realpathSync(file), realpathSync(checkout.top)))
      throw new Failure(`in commit ${shortCommit(commit)}, a link leads ${path} out of the repository`);
    const prepared = await loader(file, checkout.top);
    return prepared && { ...prepared, declared: { ...prepared.declared, revision } };
  }
}
