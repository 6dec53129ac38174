// Parses a catalog's YAML, and explains its mistakes without quoting a value.
import type { YAMLException } from 'js-yaml';
import { Failure } from '../../common/problem.ts';
import { type ParsedYaml, parseYamlEvents, yamlLibrary } from '../../common/yaml.ts';
import { locationAt, tooDeep } from '../document.ts';
import { LIMITS } from '../limits.ts';
import type { Source } from '../source.ts';

const QUOTE_IT = 'check the indentation, and put single quotes around a value that has punctuation in it';
const NESTED = 'a mapping cannot start on the line of its key';

/** The parser's reasons that say too little, each with a cause and a hint. */
const EXPLANATIONS: [RegExp, string, string][] = [
  [/^deficient indentation/, 'a quote or a bracket is still open here', 'close it, or indent this line further'],
  [/^null byte/, 'it has a null byte', 'save it as UTF-8'],
  [/non-printable|valid JSON character/, 'it has a control character', 'write it as an escape, as in "\\e[0m"'],
  [/multiline key|^expected ':'/, "a key has no ': ' after it", QUOTE_IT],
  [/^bad indentation/, 'the indentation is wrong, or a value needs quotes', QUOTE_IT],
];

export function parseSyntax(source: Source): ParsedYaml {
  const { EVENT_ID, COLLECTION_STYLE, YAMLException } = yamlLibrary();
  let parsed: ParsedYaml;
  try {
    // The parser counts scalars too. The converter holds the exact limit.
    parsed = parseYamlEvents(source.text, 2 * LIMITS.nesting);
  } catch (error) {
    throw error instanceof YAMLException ? explainYamlError(source, error) : error;
  }
  const { text, events } = parsed;
  let lastOffset = 0;
  events.forEach((event, index) => {
    if (event.type === EVENT_ID.DOCUMENT && index > 0) {
      const offset = lastOffset + Math.max(0, text.slice(lastOffset).search(/^(---|\.\.\.)(\s|$)/m));
      throw notYaml({ ...source, text }, offset, "a second document starts here, after '---'");
    }
    if (event.type === EVENT_ID.SCALAR) lastOffset = Math.max(lastOffset, event.valueEnd);
    if (event.type !== EVENT_ID.MAPPING || event.style !== COLLECTION_STYLE.BLOCK) return;
    // The parser takes `password: !sensitive a: b` for a mapping, whose key would then be shown.
    const { start } = event;
    if ('!&'.includes(text.charAt(start)) && /[^\s?:-]/.test(text.slice(text.lastIndexOf('\n', start) + 1, start)))
      throw notYaml({ ...source, text }, start, NESTED, QUOTE_IT);
  });
  return parsed;
}

function notYaml(source: Source, offset: number, cause: string, hint?: string): Failure {
  return new Failure(`not valid YAML: ${cause}`, { location: locationAt(source, offset), hint });
}

function explainYamlError(source: Source, { reason, mark }: YAMLException): Failure {
  const lines = source.text.replace(/\n+$/, '').split(/(?<=\n)/, (mark?.line ?? 0) + 1);
  // A key without its colon is noticed only at the next key.
  if (reason.includes('multiline key'))
    do lines.pop();
    while (/^\s*(#|$)/.test(lines.at(-1) ?? '.'));
  const line = lines.pop() ?? '';
  const offset = lines.reduce((sum, { length }) => sum + length, 0);
  if (reason.startsWith('nesting exceeded')) return tooDeep(locationAt(source, offset));
  if (reason.startsWith('tab char') || /^ *\t/.test(line))
    return notYaml(source, offset, 'this line is indented with a tab', 'indent with spaces');
  // What follows a colon or a double quote in a reason is a piece of the file.
  const [, cause = reason.replace(/(: | ").*/s, ''), hint = QUOTE_IT] =
    EXPLANATIONS.find(([pattern]) => pattern.test(reason)) ?? [];
  return notYaml(source, offset, cause, hintAboutQuotes(line.slice(0, 1000)) ?? hint);
}

function hintAboutQuotes(line: string): string | undefined {
  if (/^[^[{'"]*\$\{\{[^}]*: /.test(line)) return "put single quotes around a value that has ': ' in it";
  const isInBrackets = /[[{].*(\$\{\{|\w\[)/.test(line.replace(/^[^[{]*\$\{\{/, ''));
  return isInBrackets ? 'inside [ ] or { }, put quotes around values with ${{ }} or Type[title]' : undefined;
}
