import { problemFrom } from '../../common/problem.ts';
import type { CatalogOptions, Prepared, Purpose } from '../../engine/prepare.ts';
import type { Reporter } from '../../report/reporter.ts';
import type { Asker, Repository } from '../repo/index.ts';
import { LoadedCatalog, type Reading, type Watched } from './loaded-catalog.ts';

export interface Followed {
  repository: Repository;
  /** What to load for `file`, in the checkout at `top`. */
  catalogAt(file: string, top: string): { input: Watched; options: CatalogOptions };
}

/** The catalog of a watcher with `--repo`. Each reading fetches. */
export class FollowedCatalog {
  private current: LoadedCatalog | undefined;
  /** The one that the last reading tried last. */
  private tried: LoadedCatalog | undefined;
  /** The last reading found no commit that may be applied, as when a signer has been removed. */
  private isWithdrawn = false;

  constructor(private readonly followed: Followed) {}

  get exists(): boolean {
    return this.current !== undefined;
  }

  /** To tell whether it has been taken back, which the last good commit has not. */
  get digest(): string | undefined {
    return this.current?.revision?.isFallback ? undefined : this.current?.digest;
  }

  get file(): string {
    return this.followed.repository.file;
  }

  get inputs(): Reading['inputs'] {
    return this.current?.inputs ?? [];
  }

  /** Whether a hand edit or another run has changed the checkout, so that it no longer goes with the catalog. */
  isStale(asker: Asker): boolean {
    const revision = this.current?.revision;
    return this.isWithdrawn || !revision || !this.followed.repository.stillHolds(revision, asker);
  }

  async read(reporter: Reporter, purpose: Purpose & Asker): Promise<Reading> {
    const { repository, catalogAt } = this.followed;
    let reading: Reading = { inputs: [] };
    const loader = async (file: string, top: string): Promise<Prepared | undefined> => {
      const { input, options } = catalogAt(file, top);
      this.tried = new LoadedCatalog(input, options, top);
      reading = await this.tried.read(reporter, purpose);
      return reading.prepared;
    };
    const prepared = await repository
      .load(loader, purpose, reporter)
      .catch((error) => void reporter.problem(problemFrom(error)));
    return { ...reading, prepared };
  }

  adopt(reading: Reading, reporter: Reporter): boolean {
    const { current: before, tried } = this;
    this.isWithdrawn = !reading.prepared;
    if (!reading.prepared || !tried) return false;
    tried.adopt(reading, reporter);
    this.current = tried;
    if (tried.revision?.isFallback) tried.fault = 'the newest commit cannot be used';
    return tried.digest !== before?.digest || tried.revision?.commit !== before?.revision?.commit;
  }

  async reuse(reporter: Reporter, purpose: Purpose, isAlike: boolean): Promise<Prepared | undefined> {
    return this.isWithdrawn ? undefined : this.current?.reuse(reporter, purpose, isAlike);
  }
}
