import { bytesToText, textToBytes } from '../../common/bytes.ts';
import { append, getOrCompute } from '../../common/collections.ts';

type KeysOf<T> = (row: T) => (string | number)[];

/** One of the account files, parsed again only where it has changed. Predicted entries lie over it. */
export class Table<T extends { name: string }> {
  /** Goes up whenever the rows change. */
  generation = 0;
  readonly predicted = new Map<string, T | undefined>();
  private text = '';
  private checked = false;
  private readonly byName = new Map<string, T>();
  private readonly indexes = new Map<KeysOf<T>, Map<string | number, T[]>>();

  constructor(
    private readonly read: () => string,
    private readonly parse: (text: string) => T[],
  ) {}

  rows(): Map<string, T> {
    if (this.checked) return this.byName;
    const text = this.read();
    this.checked = true;
    if (text === this.text) return this.byName;
    // useradd only appends, and a run may call it thousands of times.
    const appended = this.text.endsWith('\n') && text.slice(0, this.text.length) === this.text;
    if (!appended) {
      this.byName.clear();
      this.indexes.clear();
    }
    // The copy keeps the rows' strings from holding on to every version of the file.
    for (const row of this.parse(appended ? bytesToText(textToBytes(text.slice(this.text.length))) : text)) {
      if (!this.byName.has(row.name)) this.put(row.name, row);
    }
    for (const [name, row] of this.predicted) this.put(name, row);
    this.text = text;
    this.generation++;
    return this.byName;
  }

  having(keysOf: KeysOf<T>, key: string | number): T[] {
    const rows = this.rows();
    const index = getOrCompute(this.indexes, keysOf, () => {
      const built = new Map<string | number, T[]>();
      for (const row of rows.values()) for (const each of keysOf(row)) append(built, each, row);
      return built;
    });
    return index.get(key) ?? [];
  }

  predict(name: string, row: T | undefined): void {
    this.rows();
    this.predicted.set(name, row);
    this.put(name, row);
    this.generation++;
  }

  recheck(): void {
    this.checked = false;
  }

  private put(name: string, row: T | undefined): void {
    const previous = this.byName.get(name);
    if (row) this.byName.set(name, row);
    else this.byName.delete(name);
    for (const [keysOf, index] of this.indexes) {
      for (const key of previous ? keysOf(previous) : [])
        index.set(key, index.get(key)?.filter((each) => each !== previous) ?? []);
      if (row) for (const key of keysOf(row)) append(index, key, row);
    }
  }
}
