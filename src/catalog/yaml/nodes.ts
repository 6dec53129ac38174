// The parser's events, as the nodes that the converter reads.
import { type ParsedYaml, yamlLibrary } from '../../common/yaml.ts';

/** One node of a YAML document. A list or a mapping is followed by its members, and then by an `end`. */
export interface YamlNode {
  kind: 'scalar' | 'alias' | 'list' | 'mapping' | 'end';
  /** An offset in the text. */
  start: number;
  /** A scalar's text, or the name that an alias refers to. */
  value?: string;
  isPlain?: boolean;
  /** With `!!` for YAML's own. */
  tag?: string;
  anchor?: string;
}

export type NextNode = () => YamlNode;

const END: YamlNode = { kind: 'end', start: 0 };

/** The nodes of the first document. It uses the events up, so that they shrink as the values grow. */
export function nodesOf({ text, events }: ParsedYaml): NextNode {
  const { getScalarValue, EVENT_ID, SCALAR_STYLE } = yamlLibrary();
  const used = { type: EVENT_ID.POP };
  let [position, lastStart] = [1, 0];
  return () => {
    const event = events[position];
    events[position++] = used;
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return END;
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return { kind: 'alias', start: event.anchorStart, value: anchor };
    const tag =
      event.tagStart < 0
        ? undefined
        : text.slice(event.tagStart, event.tagEnd).replace(/^!<tag:yaml\.org,2002:(.*)>$/, '!!$1');
    if (event.type !== EVENT_ID.SCALAR) {
      lastStart = event.start;
      return { kind: event.type === EVENT_ID.SEQUENCE ? 'list' : 'mapping', start: event.start, tag, anchor };
    }
    const isBlock = event.style === SCALAR_STYLE.LITERAL_BLOCK || event.style === SCALAR_STYLE.FOLDED_BLOCK;
    // A block's text begins on the line after its mark. An empty scalar has no place but that of its tag or anchor.
    lastStart = Math.max(lastStart, event.tagStart, event.anchorStart, event.valueStart - (isBlock ? 1 : 0));
    const isPlain = event.style === SCALAR_STYLE.PLAIN;
    return { kind: 'scalar', start: lastStart, value: getScalarValue(text, event), isPlain, tag, anchor };
  };
}
