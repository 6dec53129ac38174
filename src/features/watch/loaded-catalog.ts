import { createHash } from 'node:crypto';
import type { DeclaredCatalog } from '../../catalog/declaration.ts';
import { type Input, notingInputs } from '../../catalog/inputs.ts';
import type { Source } from '../../catalog/source.ts';
import { problemFrom } from '../../common/problem.ts';
import { type CatalogOptions, type Prepared, type Purpose, prepare } from '../../engine/prepare.ts';
import type { Reporter } from '../../report/reporter.ts';
import { describeUnfinished, type Unfinished, unfinishedInput } from './unfinished.ts';

/** The same for two catalogs that differ only in their comments, layout and version. */
function digestOf({ resources, edges }: DeclaredCatalog): string {
  const hash = createHash('sha256');
  // The ends of an edge may be whole objects of the loader's, which refer to each other.
  for (const { source, target, kind } of edges)
    hash.update(JSON.stringify([source.type, source.title, target.type, target.title, kind]));
  const exact = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}n` : value);
  for (const { place: _place, ...declaration } of resources) hash.update(JSON.stringify(declaration, exact));
  return hash.digest('hex');
}

/** One reading of the catalog's files. */
export interface Reading {
  inputs: Input[];
  digest: string;
  /** Undefined if it does not load, or is unfinished. */
  prepared?: Prepared;
  unfinished?: Unfinished;
}

/** The last catalog that loaded. Its graph is made anew for each run, since that depends on the host. */
export class LoadedCatalog {
  inputs: Input[] = [];
  /** Why what is on disk now cannot be used, if it cannot. */
  fault: string | undefined;
  private good: { declared: DeclaredCatalog; digest: string; secrets: readonly unknown[] } | undefined;

  constructor(
    private readonly input: string | Source,
    private readonly options: CatalogOptions,
  ) {}

  get exists(): boolean {
    return this.good !== undefined;
  }

  get file(): string {
    return typeof this.input === 'string' ? this.input : this.input.file;
  }

  /** Reports the catalog's problems. It counts for nothing until `adopt` is called. */
  async read(reporter: Reporter, purpose: Purpose): Promise<Reading> {
    const inputs: Input[] = [];
    let digest = '';
    // Before Ruby's functions have put their values in.
    const onLoaded = (declared: DeclaredCatalog): void => {
      digest = digestOf(declared);
    };
    const preparing = notingInputs(inputs, async () =>
      prepare(this.input, this.options, reporter, { ...purpose, onLoaded }),
    );
    const unfinished = unfinishedInput(inputs);
    const prepared = await preparing.catch((error) => void reporter.problem(problemFrom(error)));
    if (!unfinished) return { inputs, digest, prepared };
    await prepared?.close?.();
    return { inputs, digest, unfinished };
  }

  /** Tells whether there is now another catalog than before. */
  adopt({ inputs, digest, prepared, unfinished }: Reading, reporter: Reporter): boolean {
    this.inputs = inputs;
    if (!prepared) {
      this.fault = unfinished ? describeUnfinished(unfinished) : `${this.file} does not load`;
      if (unfinished && !this.good)
        reporter.problem({ severity: 'error', message: `${this.fault}, so nothing is applied yet` });
      return false;
    }
    const differs = digest !== this.good?.digest;
    this.fault = undefined;
    this.good = { declared: prepared.declared, digest, secrets: [...reporter.knownSecrets] };
    return differs;
  }

  async reuse(reporter: Reporter, purpose: Purpose): Promise<Prepared | undefined> {
    if (!this.good) return undefined;
    const { declared, secrets } = this.good;
    for (const secret of secrets) reporter.addSecret(secret);
    if (this.fault) reporter.problem({ severity: 'error', message: `${this.fault}, so the last good catalog stays` });
    return prepare(declared, this.options, reporter, purpose);
  }
}
