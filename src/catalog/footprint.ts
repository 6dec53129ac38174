// Roughly how much memory each stage of a run takes, in bytes. The figures come from runs under lowered heap limits.
import { MIB } from '../common/bytes.ts';
import { NEGLIGIBLE } from '../common/memory.ts';

/** For each node, of which there is about one for each separator in the text. */
const PER_NODE = { json: 24, quickYaml: 165, thoroughYaml: 800, lines: 250 };
/** That parser builds quoted text one character at a time. */
const PER_CHARACTER_THOROUGHLY = 12;
/** From validation to the end of the run. */
const PER_RESOURCE = 1200;
const PER_LOOP_VALUE = 400;
/** Counting would slow the start of an ordinary run. */
const LONGEST_UNCOUNTED = { json: 16 * MIB, other: 64 * 1024 };
const BLOCK_HEADER = /[\s:-][|>][\d+-]{0,2}\s*(#.*)?$/;

/** Outside quotes. */
function separatorsIn(line: string): number {
  let count = 1;
  let quote: string | undefined;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (quote === '"' && character === '\\') at++;
    else if (quote !== undefined) quote = character === quote ? undefined : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === ',' || character === ':') count++;
  }
  return count;
}

/** For JSON or YAML. Comments, and the text of blocks, count for nothing. */
function nodesIn(text: string): number {
  let nodes = 0;
  let blockIndent = Infinity;
  for (const [line] of text.matchAll(/[^\n]+/g)) {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > blockIndent || line[indent] === '#') continue;
    blockIndent = BLOCK_HEADER.test(line.slice(-200)) ? line.search(/[^\s-]/) : Infinity;
    nodes += separatorsIn(line);
  }
  return nodes;
}

/** With `lines`, to find where each value is. */
export function toParse(text: string, parser: keyof typeof PER_NODE): number {
  if (text.length <= LONGEST_UNCOUNTED[parser === 'json' ? parser : 'other']) return 3 * text.length;
  return nodesIn(text) * PER_NODE[parser] + text.length * (parser === 'thoroughYaml' ? PER_CHARACTER_THOROUGHLY : 0.5);
}

export function toLoopOver(combinations: number): number {
  return combinations * PER_LOOP_VALUE;
}

/** For the drift record and the report, which are made at the end of a run. Never so little that nobody would look. */
export function toFinish(resources: number): number {
  return Math.max(NEGLIGIBLE, resources * 350);
}

export function toApply(resources: number): number {
  return resources * PER_RESOURCE;
}
