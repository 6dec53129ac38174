// What a catalog may come to. A catalog within these limits fits a heap of 2 GiB.
import { MIB } from '../common/bytes.ts';
import { Failure } from '../common/problem.ts';

export const LIMITS = { bytes: 256 * MIB, resources: 200_000, nesting: 64 };

/** A parser's memory goes by the number of values, not by their size, and each value needs a mark such as a comma. */
export const MOST_MARKS = { JSON: 10_000_000, YAML: 5_000_000 };
const MARKS = {
  JSON: { pattern: /[,[{]/g, names: 'commas and opening brackets' },
  YAML: { pattern: /[\n,[{\\]|[-?][ \t]|''/g, names: 'lines, list items, commas, brackets and escapes' },
};

/** Counts the marks of the files that are held together, before each is parsed. */
export class MarkCount {
  /** The share of the limit that has been used. */
  private used = 0;

  add(file: string, text: string, format: keyof typeof MARKS): void {
    const { pattern, names } = MARKS[format];
    const most = MOST_MARKS[format];
    const room = (1 - this.used) * most;
    let count = 0;
    for (pattern.lastIndex = 0; count <= room && pattern.test(text); ) count++;
    this.used += count / most;
    if (count <= room) return;
    const limit = most.toLocaleString('en-US');
    throw new Failure(`the catalog's ${format} has more than the limit of ${limit} ${names}`, { location: { file } });
  }
}
