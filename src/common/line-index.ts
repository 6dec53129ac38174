// Finds the records of a file by key, and follows an edit by reading only the lines around it again.
import { append } from './collections.ts';

/** A record as it was found in its file. */
export interface ListedRecord {
  /** From 0. */
  lineNumbers: number[];
}

/** A file is read in blocks, none of which needs another to be understood. By default each line is one. */
export interface LineFormat<Entry> {
  /** The records of one block, numbered from its first line. */
  parse(lines: string[], scope: string): (Entry & ListedRecord)[];
  keysOf(entry: Entry): string[];
  /** Whether a line is in the same block as the one above it. */
  continues?(line: string, above: string): boolean;
  /** For a file with sections: the one that a block opens, if its first line opens any. At the top the scope is empty. */
  opens?(line: string): string | undefined;
}

interface Block<Entry> {
  /** Where it was when last asked for, which is what its entries' numbers say too. -1 once it is gone. */
  start: number;
  scope: string;
  entries: (Entry & ListedRecord)[];
}

interface Keyed<Entry> {
  entry: Entry & ListedRecord;
  block: Block<Entry>;
}

export class LineIndex<Entry> {
  /** By line number. */
  private blocks: Block<Entry>[];
  /** In no order. What is gone is dropped when its key is next asked for. */
  private readonly byKey = new Map<string, Keyed<Entry>[]>();
  private listed: (Entry & ListedRecord)[] | undefined;

  /** Whoever changes `lines` must call `follow`. */
  constructor(
    private readonly format: LineFormat<Entry>,
    private readonly lines: readonly string[],
  ) {
    this.blocks = [];
    this.blocks = this.read(0, () => false);
  }

  get entries(): (Entry & ListedRecord)[] {
    this.listed ??= this.blocks.flatMap((block, at) => (block === this.blocks[at - 1] ? [] : moved(block, at).entries));
    return this.listed;
  }

  /** The records that have any of the keys, in the file's order. */
  find(...keys: string[]): (Entry & ListedRecord)[] {
    const found = new Set<Entry & ListedRecord>();
    for (const key of keys) {
      const kept = this.byKey.get(key)?.filter(({ block }) => block.start >= 0);
      if (kept) this.byKey.set(key, kept);
      for (const { entry, block } of kept ?? []) {
        moved(block, this.placeOf(block));
        found.add(entry);
      }
    }
    return [...found].sort((a, b) => (a.lineNumbers[0] ?? 0) - (b.lineNumbers[0] ?? 0));
  }

  /** At least the number of records with a key, and 0 only if there is none. */
  roughCount(key: string): number {
    const keyed = this.byKey.get(key) ?? [];
    while (keyed.at(-1)?.block.start === -1) keyed.pop();
    return keyed.length;
  }

  scopeAt(lineNumber: number): string {
    return this.blocks[lineNumber]?.scope ?? '';
  }

  /** For `removed` lines at `at` that have just become `added` ones. */
  follow(at: number, removed: number, added: number): void {
    const { blocks, format } = this;
    let start = format.continues && at > 0 ? at - 1 : at;
    while (start > 0 && start < at && blocks[start - 1] === blocks[start]) start--;
    const growth = added - removed;
    const isAsBefore = (line: number, scope: string): boolean =>
      line >= at + added &&
      blocks[line - growth]?.scope === scope &&
      blocks[line - growth] !== blocks[line - growth - 1];
    const fresh = this.read(start, isAsBefore);
    const end = start + fresh.length - growth;
    for (const block of blocks.slice(start, end)) block.start = -1;
    if (fresh.length <= MOST_ARGUMENTS) blocks.splice(start, end - start, ...fresh);
    else this.blocks = blocks.slice(0, start).concat(fresh, blocks.slice(end));
    this.listed = undefined;
  }

  /** The block of each line from `from` on, up to the first block for which `stopsAt`. */
  private read(from: number, stopsAt: (line: number, scope: string) => boolean): Block<Entry>[] {
    const { lines, format } = this;
    const blocks: Block<Entry>[] = [];
    let scope = this.scopeAt(from - 1);
    for (let start = from, end = from + 1; start < lines.length; start = end++) {
      scope = format.opens?.(lines[start] ?? '') ?? scope;
      if (stopsAt(start, scope)) break;
      while (end < lines.length && format.continues?.(lines[end] ?? '', lines[end - 1] ?? '')) end++;
      const block = moved({ start: 0, scope, entries: format.parse(lines.slice(start, end), scope) }, start);
      for (const entry of block.entries) {
        const keyed = { entry, block };
        for (const key of format.keysOf(entry)) append(this.byKey, key, keyed);
      }
      while (from + blocks.length < end) blocks.push(block);
    }
    return blocks;
  }

  /** It has seldom moved far. */
  private placeOf(block: Block<Entry>): number {
    const { blocks } = this;
    let at = blocks.indexOf(block, block.start);
    if (at < 0) at = blocks.lastIndexOf(block, block.start);
    while (at > 0 && blocks[at - 1] === block) at--;
    return at;
  }
}

/** What a call can safely be given by spreading a list. */
export const MOST_ARGUMENTS = 1000;

function moved<Entry>(block: Block<Entry>, start: number): Block<Entry> {
  const by = start - block.start;
  if (by !== 0) for (const entry of block.entries) entry.lineNumbers = entry.lineNumbers.map((line) => line + by);
  block.start = start;
  return block;
}
