import type { Provider, ProviderTable } from './contract.ts';

/** The providers by type. */
export class Providers implements ProviderTable {
  private readonly table: ReadonlyMap<string, () => Provider>;

  /** `scheduleType` is the one that the `schedule` metaparameter refers to. */
  constructor(
    providers: Record<string, () => Provider> = {},
    readonly scheduleType = '',
  ) {
    this.table = new Map(Object.entries(providers));
  }

  get types(): string[] {
    return [...this.table.keys()];
  }

  has(type: string): boolean {
    return this.table.has(type);
  }

  find(type: string): Provider | undefined {
    return this.table.get(type)?.();
  }

  /** This loads every type. */
  all(): Provider[] {
    return [...this.table.values()].map((load) => load());
  }

  with(provider: Provider): Providers {
    return new Providers({ ...Object.fromEntries(this.table), [provider.type]: () => provider }, this.scheduleType);
  }
}
