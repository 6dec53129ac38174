import { Failure, type Location } from '../common/problem.ts';
import { LIMITS } from './limits.ts';
import type { Source } from './source.ts';

const LONGEST_EXCERPT = 200;
const MAY_HOLD_SECRET = /!sen|show_diff|passw|secret|token|sensitive|__pvalue|\$(?:\d|y|2[aby])\$/i;

/** Where a mapping or list starts in the text, and where each of its keys or items does. */
export interface Span {
  start: number;
  members: Map<string | number, number>;
}

/** A parsed file: plain values, and the way back from them to their lines. */
export class Document {
  private lineStarts: Uint32Array | undefined;
  private spans: Map<object, Span> | undefined;

  constructor(
    readonly source: Source,
    readonly value: unknown,
    private readonly findSpans: () => Map<object, Span>,
    /** By mapping or list: the members that are text, but were typed as numbers or booleans. */
    readonly literals?: Map<object, Set<string | number>>,
  ) {}

  locate(node: unknown, member?: string | number): Location {
    this.spans ??= this.findSpans();
    const span = typeof node === 'object' && node !== null ? this.spans.get(node) : undefined;
    if (!span) return { file: this.source.file };
    this.lineStarts ??= lineStartsOf(this.source.text);
    const offset = (member === undefined ? undefined : span.members.get(member)) ?? span.start;
    return locationAt(this.source, offset, this.lineStarts);
  }
}

/** A typed array, since a plain one could not hold the lines of the largest file. */
function lineStartsOf(text: string): Uint32Array {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return starts;
}

export function locationAt({ file, text, isSecret }: Source, offset: number, starts = lineStartsOf(text)): Location {
  let low = 0;
  for (let high = starts.length - 1; low < high; ) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  const line = text.slice(starts[low], starts[low + 1]).trim();
  const showable = !isSecret && line !== '' && line.length <= LONGEST_EXCERPT && !MAY_HOLD_SECRET.test(line);
  return { file, line: low + 1, text: showable ? line : undefined };
}

export function tooDeep(location: Location): Failure {
  return new Failure(`values are nested deeper than the limit of ${LIMITS.nesting}`, { location });
}
