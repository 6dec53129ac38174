import { Document, type Span } from '../document.ts';
import type { Source } from '../source.ts';
import { Converter } from './converter.ts';
import { nodesOf } from './nodes.ts';
import { parseSyntax } from './syntax.ts';

export { spellsLiteral } from './converter.ts';

/** Lines are found only when a message needs one, by reading the text again. */
export function parseYaml(given: Source): Document {
  const parsed = parseSyntax(given);
  const source = { ...given, text: parsed.text };
  const converter = new Converter(nodesOf(parsed), source);
  const value = converter.convert();
  const findSpans = (): Map<object, Span> => {
    const spans = new Map<object, Span>();
    const pairs = [[value, new Converter(nodesOf(parseSyntax(source)), source, spans).convert()]];
    // From the values of the second reading to those of the first.
    const seen = new Set<unknown>();
    for (const [first, second] of pairs) {
      if (typeof first !== 'object' || typeof second !== 'object' || !first || !second || seen.has(second)) continue;
      seen.add(second);
      const span = spans.get(second);
      if (span) spans.set(first, span);
      for (const [key, member] of Object.entries(second))
        if (typeof member === 'object') pairs.push([(first as Record<string, unknown>)[key], member]);
    }
    return spans;
  };
  return new Document(source, value, findSpans, converter.literals);
}
