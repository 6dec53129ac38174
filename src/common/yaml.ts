// The one way into the YAML parser, js-yaml.
import type * as Yaml from 'js-yaml';

const CLOSING_BRACKET = /^(?= *[\]}])/gm;

export interface ParsedYaml {
  /** The text that the events' offsets refer to. Its lines are those of the text that was given. */
  text: string;
  events: Yaml.Event[];
}

/** Loaded on first use, since a run of a JSON catalog may not need it. */
export function yamlLibrary(): typeof Yaml {
  return require('js-yaml');
}

/** Throws the library's own errors, whose messages quote the text. */
export function parseYamlEvents(given: string, maxDepth?: number): ParsedYaml {
  const { parseEvents, YAMLException } = yamlLibrary();
  const parse = (text: string): ParsedYaml => ({ text, events: parseEvents(text, maxDepth ? { maxDepth } : {}) });
  try {
    return parse(given);
  } catch (error) {
    const isAtBracket = error instanceof YAMLException && /[\]}]/.test(given.charAt(error.mark?.position ?? -1));
    if (!isAtBracket || error.reason !== 'deficient indentation') throw error;
    return parse(withBracketsIndented(given, parse));
  }
}

/**
 * People close a list of several lines with a `]` right under its key, and Ruby reads that. js-yaml wants it one column
 * further in. A first reading, with all such lines moved, shows which of them are only a scalar's text and must stay.
 */
function withBracketsIndented(text: string, parse: (text: string) => ParsedYaml): string {
  const scalars = parse(text.replace(CLOSING_BRACKET, ' ')).events.filter((event) => 'valueEnd' in event);
  let [added, next] = [0, 0];
  return text.replace(CLOSING_BRACKET, (_, offset: number) => {
    const moved = offset + added++;
    while ((scalars[next]?.valueEnd ?? Infinity) <= moved) next++;
    return (scalars[next]?.valueStart ?? Infinity) <= moved ? '' : ' ';
  });
}
