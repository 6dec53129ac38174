import type { Provider, ProviderTable } from './contract.ts';

/** The providers by type. */
export class Providers implements ProviderTable {
  private readonly table: ReadonlyMap<string, Provider>;

  /** `scheduleType` is the one that the `schedule` metaparameter refers to. */
  constructor(
    providers: readonly Provider[] = [],
    readonly scheduleType = '',
  ) {
    this.table = new Map(providers.map((provider) => [provider.type, provider]));
  }

  get types(): string[] {
    return [...this.table.keys()];
  }

  has(type: string): boolean {
    return this.table.has(type);
  }

  find(type: string): Provider | undefined {
    return this.table.get(type);
  }

  all(): Provider[] {
    return [...this.table.values()];
  }

  with(provider: Provider): Providers {
    return new Providers([...this.all(), provider], this.scheduleType);
  }
}
