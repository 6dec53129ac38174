import type { DeclaredCatalog } from '../../catalog/declaration.ts';
import { digestOf } from '../../catalog/digest.ts';
import { type Input, notingInputs } from '../../catalog/inputs.ts';
import type { Source } from '../../catalog/source.ts';
import { isWithin } from '../../common/paths.ts';
import { problemFrom } from '../../common/problem.ts';
import { type CatalogOptions, type Prepared, type Purpose, prepare } from '../../engine/prepare.ts';
import type { Reporter } from '../../report/reporter.ts';
import { Manifests } from '../manifest/index.ts';
import { describeUnfinished, type Unfinished, unfinishedInput } from './unfinished.ts';

export type Watched = string | Source | Manifests;

/** One reading of the catalog's files. */
export interface Reading {
  inputs: Input[];
  /** Undefined if it does not load, or is unfinished. */
  prepared?: Prepared;
  unfinished?: Unfinished;
}

/** The last catalog that loaded. */
export class LoadedCatalog {
  inputs: Input[] = [];
  /** Why what is on disk now cannot be used, if it cannot. */
  fault: string | undefined;
  private good: { declared: DeclaredCatalog; digest: string; secrets: readonly unknown[] } | undefined;
  /** What the last run was given. */
  private prepared: Prepared | undefined;

  /** The files in `checkout` are whole however fresh they are, and their changes are no cause to load again. */
  constructor(
    private readonly input: Watched,
    private readonly options: CatalogOptions,
    private readonly checkout?: string,
  ) {}

  get exists(): boolean {
    return this.good !== undefined;
  }

  get digest(): string | undefined {
    return this.good?.digest;
  }

  get revision(): DeclaredCatalog['revision'] {
    return this.good?.declared.revision;
  }

  get file(): string {
    return typeof this.input === 'string' ? this.input : this.input.file;
  }

  /** Reports the catalog's problems. It counts for nothing until `adopt` is called. */
  async read(reporter: Reporter, purpose: Purpose): Promise<Reading> {
    const all: Input[] = [];
    const { input, options, checkout } = this;
    const preparing = (
      input instanceof Manifests
        ? input.prepare(options, reporter, purpose, all)
        : notingInputs(all, async () => prepare(input, options, reporter, purpose))
    ).catch((error) => void reporter.problem(problemFrom(error)));
    // Only the compile tells which files it has read.
    if (input instanceof Manifests) await preparing;
    const inputs = checkout === undefined ? all : all.filter(({ path }) => !isWithin(path, checkout));
    const unfinished = unfinishedInput(inputs);
    const prepared = await preparing;
    if (!unfinished) return { inputs, prepared };
    await prepared?.close?.();
    return { inputs, unfinished };
  }

  /** Tells whether there is now another catalog than before. */
  adopt({ inputs, prepared, unfinished }: Reading, reporter: Reporter): boolean {
    this.inputs = inputs;
    this.prepared = prepared;
    if (!prepared) {
      this.fault = unfinished ? describeUnfinished(unfinished) : `${this.file} does not load`;
      if (unfinished && !this.good)
        reporter.problem({ severity: 'error', message: `${this.fault}, so nothing is applied yet` });
      return false;
    }
    const digest = digestOf(prepared.declared);
    // Without a stamp, each repair would hash every resource to learn that none is new.
    if (!prepared.close) prepared.declared.stamp ??= digest;
    const differs = digest !== this.good?.digest;
    this.fault = undefined;
    this.good = { declared: prepared.declared, digest, secrets: [...reporter.knownSecrets] };
    return differs;
  }

  /** The graph depends on the host, so the last run's serves only if the host `isAlike`. */
  async reuse(reporter: Reporter, purpose: Purpose, isAlike: boolean): Promise<Prepared | undefined> {
    if (!this.good) return undefined;
    const { declared, secrets } = this.good;
    for (const secret of secrets) reporter.addSecret(secret);
    if (this.fault) reporter.problem({ severity: 'error', message: `${this.fault}, so the last good catalog stays` });
    const { input, options, prepared: last } = this;
    // What Ruby has a part in ends with its run.
    if (isAlike && last && !last.close && purpose.host && last.graph.catalog.startAgain(purpose.host)) {
      for (const warning of last.warnings ?? []) reporter.problem(warning);
      return last;
    }
    this.prepared = undefined;
    this.prepared = await (input instanceof Manifests
      ? input.prepareAgain(declared, options, reporter, purpose)
      : prepare(declared, options, reporter, purpose));
    return this.prepared;
  }
}
