// The lines of a file, for any number of edits, each of which costs only what it changes.
import { getOrCompute } from './collections.ts';
import { type LineFormat, LineIndex, MOST_ARGUMENTS } from './line-index.ts';
import { joinLines, splitLines } from './lines.ts';

/** By line number, the text that takes a line's place: no line, one or several. The number after the last adds at the end. */
export type LineEdit = ReadonlyMap<number, string>;

/** The part of a file around an edit. */
export interface Stretch {
  /** The number of lines above it. */
  skipped: number;
  old: string;
  wanted: string;
}

/** With more lines changed at once, it is quicker to index the file anew. */
const MOST_FOLLOWED = 100;

export class LineFile {
  isEdited = false;
  private readonly indexes = new Map<object, Pick<LineIndex<unknown>, 'follow'>>();

  /** Each line has its ending. */
  constructor(private current: string[]) {}

  get lines(): readonly string[] {
    return this.current;
  }

  indexedBy<Entry>(format: LineFormat<Entry>): LineIndex<Entry> {
    return getOrCompute(this.indexes, format, () => new LineIndex(format, this.current)) as LineIndex<Entry>;
  }

  /** The text as an edit would leave it, or the part of it that lies between two lines. */
  textWith(edit: LineEdit, from = 0, to = this.current.length): string {
    const pieces = this.current.slice(from, to).map((line, index) => edit.get(from + index) ?? line);
    if (to >= this.current.length) pieces.push(edit.get(this.current.length) ?? '');
    return joinLines(pieces.filter(Boolean));
  }

  stretchOf(edit: LineEdit, margin: number): Stretch {
    const numbers = [...edit.keys()].sort((a, b) => a - b);
    const [skipped, to] = [Math.max((numbers[0] ?? 0) - margin, 0), (numbers.at(-1) ?? 0) + margin + 1];
    return { skipped, old: this.current.slice(skipped, to).join(''), wanted: this.textWith(edit, skipped, to) };
  }

  /** Changes these lines, not the file on the host. Plans leave that to the engine. */
  apply(edit: LineEdit): void {
    const { current } = this;
    const changes = [...edit].sort(([a], [b]) => b - a).map(([at, text]) => ({ at, added: splitLines(text) }));
    const isUnended = (text: string | undefined): boolean => !!text && !text.endsWith('\n');
    const last = current.length - 1;
    const isPlain =
      edit.size <= MOST_FOLLOWED &&
      !(edit.has(last + 1) && isUnended(edit.get(last) ?? current[last])) &&
      changes.every(({ at, added }) => added.length <= MOST_ARGUMENTS && (at >= last || !isUnended(added.at(-1))));
    this.isEdited = true;
    if (!isPlain) {
      this.current = splitLines(this.textWith(edit));
      this.indexes.clear();
      return;
    }
    for (const { at, added } of changes) {
      const removed = current.splice(at, 1, ...added).length;
      for (const index of this.indexes.values()) index.follow(at, removed, added.length);
    }
  }
}

/** The edit that puts a text, with its ending, above a line or at the end. */
export function insertion(lines: readonly string[], at: number, text: string): Map<number, string> {
  return new Map([[at, text + (lines[at] ?? '')]]);
}
