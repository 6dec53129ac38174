import { hasRoomFor, requireRoom } from '../../common/memory.ts';
import { Document, locationAt, type Span } from '../document.ts';
import { toParse } from '../footprint.ts';
import type { Source } from '../source.ts';
import { Converter } from './converter.ts';
import type { NextNode } from './nodes.ts';
import { quickNodes, syntaxError } from './quick-parser.ts';
import { thoroughNodes } from './thorough-parser.ts';

export { spellsLiteral } from './converter.ts';

/** The quick parser lets a few mistakes pass, so it gets only the files that are too long to have been typed. */
const LARGE = 256 * 1024;

/** Lines are found only when a message needs one, by reading the text again. */
export function documentFrom(source: Source, parse: () => NextNode): Document {
  const converter = new Converter(parse(), source);
  const value = converter.convert();
  const findSpans = (): WeakMap<object, Span> => {
    const spans = new WeakMap<object, Span>();
    const pairs = [[value, new Converter(parse(), source, spans).convert()]];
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

function nodesIn(source: Source): NextNode {
  let fault: unknown;
  let hint: string | undefined;
  requireRoom(toParse(source.text, 'quickYaml'), source.file);
  try {
    const read = source.text.length > LARGE ? quickNodes(source.text) : undefined;
    if (typeof read === 'function') return read;
    if (read) hint = `it would take far less without the rare YAML on line ${locationAt(source, read.offset).line}`;
  } catch (error) {
    fault = error;
  }
  const need = toParse(source.text, 'thoroughYaml');
  if (fault && !hasRoomFor(need)) throw syntaxError(source, fault);
  requireRoom(need, source.file, hint);
  return thoroughNodes(source);
}

export function parseYaml(source: Source): Document {
  return documentFrom(source, () => nodesIn(source));
}
