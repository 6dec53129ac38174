import { createHash } from 'node:crypto';
import type { DeclaredCatalog } from '../../catalog/declaration.ts';
import { type Input, notingInputs } from '../../catalog/inputs.ts';
import type { Source } from '../../catalog/source.ts';
import type { Reporter } from '../../report/reporter.ts';
import { type CatalogOptions, type Prepared, type Purpose, prepare } from '../prepare.ts';

/** The same for two catalogs that differ only in their comments, layout and version. */
function digestOf({ resources, edges }: DeclaredCatalog): string {
  const hash = createHash('sha256').update(JSON.stringify(edges));
  const exact = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}n` : value);
  for (const { place: _place, ...declaration } of resources) hash.update(JSON.stringify(declaration, exact));
  return hash.digest('hex');
}

/** The last catalog that loaded. Its graph is made anew for each run, since that depends on the host. */
export class LoadedCatalog {
  inputs: Input[] = [];
  /** Whether what is on disk now does not load. */
  isBroken = false;
  private good: { declared: DeclaredCatalog; digest: string; secrets: readonly unknown[] } | undefined;

  constructor(
    private readonly input: string | Source,
    private readonly options: CatalogOptions,
  ) {}

  get exists(): boolean {
    return this.good !== undefined;
  }

  /** Undefined, with its problems reported, if it does not load. */
  async reload(reporter: Reporter, purpose: Purpose): Promise<{ prepared: Prepared; differs: boolean } | undefined> {
    const inputs: Input[] = [];
    let digest = '';
    // Before Ruby's functions have put their values in.
    const onLoaded = (declared: DeclaredCatalog): void => {
      digest = digestOf(declared);
    };
    this.isBroken = true;
    this.inputs = inputs;
    const prepared = await notingInputs(inputs, () =>
      prepare(this.input, this.options, reporter, { ...purpose, onLoaded }),
    );
    if (!prepared) return undefined;
    const differs = digest !== this.good?.digest;
    this.isBroken = false;
    this.good = { declared: prepared.declared, digest, secrets: [...reporter.knownSecrets] };
    return { prepared, differs };
  }

  async reuse(reporter: Reporter, purpose: Purpose): Promise<Prepared | undefined> {
    if (!this.good) return undefined;
    const { declared, secrets } = this.good;
    for (const secret of secrets) reporter.addSecret(secret);
    if (this.isBroken)
      reporter.problem({
        severity: 'error',
        message: `${declared.file} does not load, so the last good catalog stays`,
      });
    return prepare(declared, this.options, reporter, purpose);
  }
}
