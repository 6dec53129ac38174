// js-yaml, which takes a tenth of the other parser's time and memory.
import type * as JsYaml from 'js-yaml';
import { Failure } from '../../common/problem.ts';
import { LIMITS } from '../declaration.ts';
import { locationAt } from '../document.ts';
import type { Source } from '../source.ts';
import { END, type NextNode, type YamlNode } from './nodes.ts';

/** Where the two parsers differ: directives, stray marks and separators, and blanks at the very end. */
const UNUSUAL = /^%|[\ufeff\x85\u2028\u2029]|^[ \t]+(?![\s\S])/m;
/** Explicit keys, and a blank line after a backslash. In a block these are only text. */
const UNUSUAL_OUTSIDE_BLOCKS = /^[ -]*\?(?:\s|$)|\\\r?\n[ \t]*\r?\n/gm;

type Events = (JsYaml.Event | undefined)[];

/** The text is better left to the thorough parser, because of what stands at `offset`. */
export interface Unusual {
  offset: number;
}

function library(): typeof JsYaml {
  return require('js-yaml');
}

/** Foreign tags, a tag on nothing, a tag or anchor on a key, blocks that state their indentation, and a second document. */
function firstUnusualEvent(events: Events, text: string): number | undefined {
  const { EVENT_ID } = library();
  /** For each open node, whether a key comes next. Undefined unless it is a mapping. */
  const open: (boolean | undefined)[] = [];
  for (const [position, event] of events.entries()) {
    if (!event || event.type === EVENT_ID.POP) open.pop();
    else if (event.type === EVENT_ID.DOCUMENT) {
      if (position > 0) return text.length;
      open.push(undefined);
    } else {
      const isKey = open.at(-1);
      if (isKey !== undefined) open[open.length - 1] = !isKey;
      if (event.type === EVENT_ID.ALIAS) continue;
      const { tagStart, tagEnd, anchorStart } = event;
      const isEmpty = event.type === EVENT_ID.SCALAR && event.valueStart < 0;
      if (tagStart >= 0 && (isKey || isEmpty || text.slice(tagStart, tagEnd) !== '!sensitive')) return tagStart;
      if (anchorStart >= 0 && isKey) return anchorStart;
      if (event.type !== EVENT_ID.SCALAR) open.push(event.type === EVENT_ID.MAPPING ? true : undefined);
      else if (event.indent >= 0) {
        const header = text.lastIndexOf('\n', event.valueStart - 2) + 1;
        if (/[|>][+-]?\d/.test(text.slice(header, event.valueStart))) return header;
      }
    }
  }
  return events.length > 0 ? undefined : 0;
}

function firstUnusualText(events: Events, text: string): number | undefined {
  let next = 0;
  const isInBlock = (offset: number): boolean => {
    for (; next < events.length; next++) {
      const event = events[next];
      if (event && 'indent' in event && event.indent >= 0 && event.valueEnd > offset) return event.valueStart <= offset;
    }
    return false;
  };
  for (const { index } of text.matchAll(UNUSUAL_OUTSIDE_BLOCKS)) if (!isInBlock(index)) return index;
  return UNUSUAL.exec(text)?.index;
}

/** Throws js-yaml's own errors. */
export function quickNodes(text: string): NextNode | Unusual {
  const { parseEvents, getScalarValue, EVENT_ID, SCALAR_STYLE } = library();
  const events: Events = parseEvents(text, { maxDepth: 2 * LIMITS.nesting });
  const offset = firstUnusualEvent(events, text) ?? firstUnusualText(events, text);
  if (offset !== undefined) return { offset };
  let [position, lastStart] = [1, 0];
  return (): YamlNode => {
    const event = events[position];
    // So that the events shrink as the values grow.
    events[position++] = undefined;
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return END;
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return { kind: 'alias', start: event.anchorStart, value: anchor };
    const tag = event.tagStart < 0 ? undefined : text.slice(event.tagStart, event.tagEnd);
    if (event.type !== EVENT_ID.SCALAR) {
      lastStart = event.start;
      return { kind: event.type === EVENT_ID.SEQUENCE ? 'list' : 'mapping', start: event.start, tag, anchor };
    }
    const isBlock = event.style === SCALAR_STYLE.LITERAL_BLOCK || event.style === SCALAR_STYLE.FOLDED_BLOCK;
    // A block's text begins on the line after its mark, and an empty scalar has no place of its own.
    if (event.valueStart >= 0) lastStart = event.valueStart - (isBlock ? 1 : 0);
    const isPlain = event.style === SCALAR_STYLE.PLAIN;
    return { kind: 'scalar', start: lastStart, value: getScalarValue(text, event), isPlain, tag, anchor };
  };
}

/** Without the line's text, since in a file that cannot be read nothing tells what is secret. */
export function syntaxError(source: Source, error: unknown): Failure {
  const { reason = 'it cannot be parsed', mark } = error as Partial<JsYaml.YAMLException>;
  const { file, line } = locationAt(source, mark?.position ?? 0);
  return new Failure(`not valid YAML: ${reason.replace(/\s*["':].*/s, '')}`, { location: { file, line } });
}
