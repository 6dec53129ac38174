// The `yaml` package, which has the last word on what is valid and explains its errors well.
import type * as Yaml from 'yaml';
import { Failure } from '../../common/problem.ts';
import { locationAt, tooDeep } from '../document.ts';
import type { Source } from '../source.ts';
import { END, type NextNode, type YamlNode } from './nodes.ts';

export function thoroughNodes(source: Source): NextNode {
  const yaml: typeof Yaml = require('yaml');
  let parsed: Yaml.Document.Parsed;
  try {
    parsed = yaml.parseDocument(source.text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  } catch {
    throw tooDeep({ file: source.file });
  }
  const [error] = parsed.errors;
  if (error) throw syntaxError(source, error);
  const nodes = nodesOf(parsed.contents, 0, yaml);
  return () => nodes.next().value ?? END;
}

function* nodesOf(node: Yaml.ParsedNode | null, near: number, yaml: typeof Yaml): Generator<YamlNode, undefined> {
  if (node === null) return void (yield { kind: 'nothing', start: near });
  const [start] = node.range;
  if (yaml.isAlias(node)) return void (yield { kind: 'alias', start, value: node.source });
  const common = { start, anchor: node.anchor, tag: node.tag?.replace('tag:yaml.org,2002:', '!!') };
  if (yaml.isScalar(node))
    return void (yield { kind: 'scalar', ...common, value: node.value, isPlain: node.type === 'PLAIN' });
  yield { kind: yaml.isSeq(node) ? 'list' : 'mapping', ...common };
  const members = yaml.isSeq(node) ? node.items : node.items.flatMap(({ key, value }) => [key, value]);
  for (const member of members) yield* nodesOf(member, start, yaml);
  yield END;
}

function syntaxError(source: Source, error: Yaml.YAMLError): Failure {
  const location = locationAt(source, error.pos[0]);
  const line = source.text.split('\n')[(location.line ?? 1) - 1] ?? '';
  if (error.code === 'RESOURCE_EXHAUSTION') return tooDeep(location);
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return new Failure('not valid YAML: this line is indented with a tab', { location, hint: 'indent with spaces' });
  }
  // Many of the parser's messages quote a part of the value.
  if (source.isSecret && error.code !== 'MULTIPLE_DOCS') {
    const hint = 'check the indentation, and put single quotes around a value that has punctuation in it';
    return new Failure(`not valid YAML: ${error.code.toLowerCase().replaceAll('_', ' ')}`, { location, hint });
  }
  const cause = error.code === 'MULTIPLE_DOCS' ? "a second document starts here, after '---'" : error.message;
  const needsQuotes = /[[{].*(\$\{\{|\w\[)/.test(line.replace(/^[^[{]*\$\{\{/, ''));
  const hint = /^[^[{'"]*\$\{\{[^}]*: /.test(line)
    ? "put single quotes around a value that has ': ' in it"
    : needsQuotes
      ? 'inside [ ] or { }, put quotes around values with ${{ }} or Type[title]'
      : undefined;
  // The parser quotes the text it stumbled on, which is withheld wherever the line is.
  return new Failure(`not valid YAML: ${location.text ? cause : cause.replace(/: .*/s, '')}`, { location, hint });
}
