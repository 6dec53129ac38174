import type { Provider } from './contract.ts';

/** The providers by type. Each is fetched when it is asked for, so that a run loads only the types that it uses. */
export class Providers {
  private readonly table: ReadonlyMap<string, () => Provider>;

  /** `scheduleType` is the one that the `schedule` metaparameter refers to. */
  constructor(
    table: Record<string, () => Provider> = {},
    readonly scheduleType = '',
  ) {
    this.table = new Map(Object.entries(table));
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

  /** This loads every type, so it is for what seldom happens. */
  all(): Provider[] {
    return [...this.table.values()].map((fetch) => fetch());
  }

  with(provider: Provider): Providers {
    return new Providers({ ...Object.fromEntries(this.table), [provider.type]: () => provider }, this.scheduleType);
  }
}
