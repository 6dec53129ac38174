// Roughly how much memory each stage of a run takes, in bytes. Each figure was found by lowering Node's heap limit.

/** For each node, of which there is about one for each separator in the text. */
const PER_NODE = { json: 24, quickYaml: 165, thoroughYaml: 800 };
/** From validation to the end of the run. */
const PER_RESOURCE = 1200;
/** Counting would slow the start of an ordinary run. */
const LONGEST_UNCOUNTED = { json: 16 * 1024 * 1024, quickYaml: 64 * 1024, thoroughYaml: 64 * 1024 };

export function toParse(text: string, parser: keyof typeof PER_NODE): number {
  if (text.length <= LONGEST_UNCOUNTED[parser]) return parser === 'json' ? 3 * text.length : 0;
  let nodes = 0;
  for (const separator of ',:\n')
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) nodes++;
  return nodes * PER_NODE[parser] + text.length / 2;
}

export function toApply(resources: number): number {
  return resources * PER_RESOURCE;
}
