// js-yaml, which takes a tenth of the other parser's time and memory.
import type * as JsYaml from 'js-yaml';
import { Failure } from '../../common/problem.ts';
import { LIMITS } from '../declaration.ts';
import { locationAt } from '../document.ts';
import type { Source } from '../source.ts';
import { END, type NextNode, type YamlNode } from './nodes.ts';

/** Where the two parsers differ: directives, explicit keys, stray marks and separators, a blank line after a
 * backslash, and blanks at the very end. */
const UNUSUAL = /^%|^[ -]*\?(?:\s|$)|[\ufeff\x85\u2028\u2029]|\\\r?\n[ \t]*\r?\n|^[ \t]+(?![\s\S])/m;

/** The same, for tags other than our own and for blocks that state their indentation. */
function isUnusual(event: JsYaml.Event | undefined, text: string): boolean {
  if (!event || !('tagStart' in event)) return false;
  if (event.tagStart >= 0 && text.slice(event.tagStart, event.tagEnd) !== '!sensitive') return true;
  if (!('indent' in event) || event.indent < 0) return false;
  const header = text.slice(text.lastIndexOf('\n', event.valueStart - 2) + 1, event.valueStart);
  return /[|>][+-]?\d/.test(header);
}

/** Undefined for a text that is better left to the thorough parser. Throws js-yaml's own errors. */
export function quickNodes(text: string): NextNode | undefined {
  const { parseEvents, getScalarValue, EVENT_ID, SCALAR_STYLE }: typeof JsYaml = require('js-yaml');
  const events: (JsYaml.Event | undefined)[] = parseEvents(text, { maxDepth: 2 * LIMITS.nesting });
  const documents = events.filter((event) => event?.type === EVENT_ID.DOCUMENT);
  if (documents.length !== 1 || UNUSUAL.test(text) || events.some((event) => isUnusual(event, text))) return undefined;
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
