import type * as Yaml from 'yaml';
import { MIB } from '../common/bytes.ts';
import { isMapping, type Mapping } from '../common/collections.ts';
import { Failure } from '../common/problem.ts';
import { LIMITS } from './declaration.ts';
import { Document, locationAt, type Span, tooDeep } from './document.ts';
import { markSensitive } from './rich-data.ts';
import { sizeOf } from './size.ts';
import type { Source } from './source.ts';

/**
 * Scalars stay the text that was typed, so `0640` and `1.10` survive; each parameter reads that text
 * as it needs. Only a bare `true`, `false` or null is converted.
 */
export function parseYaml(source: Source): Document {
  const yaml: typeof Yaml = require('yaml');
  let parsed: Yaml.Document.Parsed;
  try {
    parsed = yaml.parseDocument(source.text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  } catch {
    throw tooDeep({ file: source.file });
  }
  const [error] = parsed.errors;
  if (error) throw syntaxError(source, error);
  const converter = new Converter(yaml, source);
  return new Document(source, converter.convert(parsed.contents, 1), () => converter.spans, converter.literals);
}

function syntaxError(source: Source, error: Yaml.YAMLError): Failure {
  const location = locationAt(source, error.pos[0]);
  const line = source.text.split('\n')[(location.line ?? 1) - 1] ?? '';
  if (error.code === 'RESOURCE_EXHAUSTION') return tooDeep(location);
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) {
    return new Failure('not valid YAML: this line is indented with a tab', { location, hint: 'indent with spaces' });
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

class Converter {
  readonly spans = new WeakMap<object, Span>();
  readonly literals = new WeakMap<object, Set<string | number>>();
  private readonly anchoredLiterals = new Map<string, boolean>();
  private readonly anchors = new Map<string, unknown>();
  private aliased = 0;

  constructor(
    private readonly yaml: typeof Yaml,
    private readonly source: Source,
  ) {}

  convert(node: Yaml.ParsedNode | null, depth: number): unknown {
    if (node === null) return null;
    if (this.yaml.isAlias(node)) return this.alias(node, depth);
    if (depth > LIMITS.nesting && !this.yaml.isScalar(node)) throw tooDeep(locationAt(this.source, node.range[0]));
    let value: unknown;
    if (this.yaml.isScalar(node)) value = scalar(node);
    else value = this.yaml.isSeq(node) ? this.list(node, depth) : this.mapping(node, depth);
    value = this.tagged(node, value);
    if (node.anchor) {
      this.anchors.set(node.anchor, value);
      this.anchoredLiterals.set(node.anchor, this.isLiteral(node));
    }
    return value;
  }

  private isLiteral(node: Yaml.ParsedNode | null): boolean {
    if (this.yaml.isAlias(node)) return this.anchoredLiterals.get(node.source) ?? false;
    return this.yaml.isScalar(node) && node.type === 'PLAIN' && !node.tag && spellsLiteral(String(node.value));
  }

  private alias(node: Yaml.Alias.Parsed, depth: number): unknown {
    if (!this.anchors.has(node.source)) {
      throw this.failure(
        node,
        `${this.source.isSecret ? 'an alias' : `*${node.source}`} names no finished anchor`,
        'quote a value that starts with *',
      );
    }
    const value = this.anchors.get(node.source);
    const size = sizeOf(value);
    this.aliased += size.bytes;
    if (this.aliased > LIMITS.bytes) {
      throw this.failure(node, `aliases expand to more than the limit of ${LIMITS.bytes / MIB} MiB`);
    }
    if (depth + size.depth - 1 > LIMITS.nesting) throw tooDeep(locationAt(this.source, node.range[0]));
    return value;
  }

  private tagged(node: Yaml.ParsedNode, value: unknown): unknown {
    const tag = node.tag?.replace('tag:yaml.org,2002:', '!!');
    if (tag === '!sensitive') return markSensitive(value);
    if (tag === '!!binary') {
      return { __ptype: 'Binary', __pvalue: Buffer.isBuffer(value) ? value.toString('base64') : value };
    }
    if (tag === undefined || /^!!(str|int|float|bool|null|map|seq|merge)$/.test(tag)) return value;
    throw new Failure("a value that starts with '!' is a YAML tag, and only !sensitive and !!binary are known", {
      location: locationAt(this.source, node.range[0]),
      hint: 'put quotes around the value',
    });
  }

  private list(node: Yaml.YAMLSeq.Parsed, depth: number): unknown[] {
    const list = node.items.map((item) => this.convert(item, depth + 1));
    const members = new Map(node.items.map((item, index) => [index, item.range[0]]));
    this.spans.set(list, { start: node.range[0], members });
    const literals = node.items.flatMap((item, index) => (this.isLiteral(item) ? index : []));
    if (literals.length > 0) this.literals.set(list, new Set(literals));
    return list;
  }

  private mapping(node: Yaml.YAMLMap.Parsed, depth: number): Mapping {
    const entries = new Map<string, unknown>();
    const members: Span['members'] = new Map();
    const bases: unknown[] = [];
    const literals: string[] = [];
    for (const { key, value } of node.items) {
      const name = this.yaml.isScalar(key) ? String(key.value) : this.convert(key, depth + 1);
      if (typeof name !== 'string') {
        throw this.failure(key ?? node, 'a key must be plain text', 'put quotes around a value that starts with {{');
      }
      if (name === '<<') {
        bases.push(...[this.convert(value, depth)].flat());
        continue;
      }
      const earlier = members.get(name);
      if (earlier !== undefined) {
        throw this.failure(
          key,
          `the key '${name}' is repeated; it is also on line ${locationAt(this.source, earlier).line}`,
        );
      }
      members.set(name, key.range[0]);
      entries.set(name, this.convert(value, depth + 1));
      if (this.isLiteral(value)) literals.push(name);
    }
    for (const base of bases) {
      if (!isMapping(base)) throw this.failure(node, "'<<' merges mappings, and this is not one");
      for (const name of Object.keys(base).filter((each) => !entries.has(each))) {
        entries.set(name, base[name]);
        if (this.literals.get(base)?.has(name)) literals.push(name);
        members.set(name, this.spans.get(base)?.members.get(name) ?? node.range[0]);
      }
    }
    const mapping = Object.fromEntries(entries);
    this.spans.set(mapping, { start: node.range[0], members });
    if (literals.length > 0) this.literals.set(mapping, new Set(literals));
    return mapping;
  }

  private failure(node: Yaml.ParsedNode, message: string, hint?: string): Failure {
    return new Failure(message, { location: locationAt(this.source, node.range[0]), hint });
  }
}

/** Whether JSON could have it as a number or a boolean, unlike 0640. */
export function spellsLiteral(text: string): boolean {
  return /^(-?(0|[1-9]\d*)(\.\d+)?|True|TRUE|False|FALSE)$/.test(text);
}

function scalar({ value, type, tag }: Yaml.Scalar.Parsed): unknown {
  if (type !== 'PLAIN' || tag?.endsWith(':str')) return value;
  if (value === 'true' || value === 'false') return value === 'true';
  return value === null || /^(~|null|Null|NULL|)$/.test(String(value)) ? null : value;
}
