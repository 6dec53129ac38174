import { MIB } from '../../common/bytes.ts';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { inKeyOrder, mappingOf } from '../../common/key-order.ts';
import { Failure } from '../../common/problem.ts';
import { locationAt, type Span, tooDeep } from '../document.ts';
import { LIMITS } from '../limits.ts';
import { markSensitive } from '../rich-data.ts';
import { sizeOf } from '../size.ts';
import type { Source } from '../source.ts';
import type { NextNode, YamlNode } from './nodes.ts';

/**
 * Scalars stay the text that was typed, so `0640` and `1.10` survive; each parameter reads that text
 * as it needs. Only a bare `true`, `false` or null is converted.
 */
export class Converter {
  readonly literals = new Map<object, Set<string | number>>();
  private readonly anchoredLiterals = new Map<string, boolean>();
  private readonly anchors = new Map<string, unknown>();
  private aliased = 0;

  /** The converter notes positions only if it is given `spans`, which take more memory than the values. */
  constructor(
    private readonly next: NextNode,
    private readonly source: Source,
    private readonly spans?: Map<object, Span>,
  ) {}

  convert(node: YamlNode = this.next(), depth = 1): unknown {
    const { kind, anchor } = node;
    if (kind === 'end') return null;
    if (kind === 'alias') return this.alias(node, depth);
    if (depth > LIMITS.nesting && kind !== 'scalar') throw tooDeep(locationAt(this.source, node.start));
    if (anchor && this.source.isSecret && node.isPlain && !node.value)
      throw this.failure(node, "a value that starts with '&' is a YAML anchor", 'put quotes around the value');
    const plain =
      kind === 'scalar' ? convertScalar(node) : kind === 'list' ? this.list(node, depth) : this.mapping(node, depth);
    const value = this.tagged(node, plain);
    if (anchor) {
      this.anchors.set(anchor, value);
      this.anchoredLiterals.set(anchor, this.isLiteral(node));
    }
    return value;
  }

  private isLiteral({ kind, value, isPlain, tag }: YamlNode): boolean {
    if (kind === 'alias') return this.anchoredLiterals.get(String(value)) ?? false;
    return isPlain === true && !tag && spellsLiteral(String(value));
  }

  private alias(node: YamlNode, depth: number): unknown {
    const name = String(node.value);
    if (!this.anchors.has(name)) {
      throw this.failure(
        node,
        `${this.source.isSecret ? 'an alias' : `*${name}`} names no finished anchor`,
        'quote a value that starts with *',
      );
    }
    const value = this.anchors.get(name);
    const size = sizeOf(value);
    this.aliased += size.bytes;
    if (this.aliased > LIMITS.bytes) {
      throw this.failure(node, `aliases expand to more than the limit of ${LIMITS.bytes / MIB} MiB`);
    }
    if (depth + size.depth - 1 > LIMITS.nesting) throw tooDeep(locationAt(this.source, node.start));
    return value;
  }

  private tagged(node: YamlNode, value: unknown): unknown {
    const { tag } = node;
    if (tag === '!sensitive') return markSensitive(value);
    if (tag === '!!binary') {
      return { __ptype: 'Binary', __pvalue: typeof value === 'string' ? value.replace(/\s/g, '') : value };
    }
    if (tag === undefined || /^!!(str|int|float|bool|null|map|seq|merge)$/.test(tag)) return value;
    throw this.failure(
      node,
      "a value that starts with '!' is a YAML tag, and only !sensitive and !!binary are known",
      'put quotes around the value',
    );
  }

  private list({ start }: YamlNode, depth: number): unknown[] {
    const list: unknown[] = [];
    const members: Span['members'] | undefined = this.spans && new Map();
    for (let item = this.next(); item.kind !== 'end'; item = this.next()) {
      members?.set(list.length, item.start);
      list.push(this.convert(item, depth + 1));
      if (this.isLiteral(item)) this.noteLiteral(list, list.length - 1);
    }
    if (members) this.spans?.set(list, { start, members });
    return list;
  }

  private mapping({ start }: YamlNode, depth: number): Mapping {
    const mapping: Mapping = {};
    const members: Span['members'] = new Map();
    const bases: unknown[] = [];
    const order: string[] = [];
    for (let key = this.next(); key.kind !== 'end'; key = this.next()) {
      const name = key.kind === 'scalar' ? String(key.value) : this.convert(key, depth + 1);
      if (typeof name !== 'string')
        throw this.failure(key, 'a key must be plain text', 'put quotes around a value that starts with {{');
      if (key.kind === 'scalar' && key.anchor) this.anchors.set(key.anchor, name);
      const value = this.next();
      if (name === '<<') {
        for (const base of [this.convert(value, depth)].flat()) {
          bases.push(base);
          if (isMapping(base)) for (const merged of Object.keys(base)) order.push(merged);
        }
        continue;
      }
      const earlier = members.get(name);
      if (earlier !== undefined) {
        const { line } = locationAt(this.source, earlier);
        throw this.failure(key, `the key '${name}' is repeated; it is also on line ${line}`);
      }
      members.set(name, key.start);
      order.push(name);
      define(mapping, name, this.convert(value, depth + 1));
      if (this.isLiteral(value)) this.noteLiteral(mapping, name);
    }
    for (const base of bases) {
      if (!isMapping(base)) throw this.failure({ start }, "'<<' merges mappings, and this is not one");
      for (const name of Object.keys(base).filter((each) => !members.has(each))) {
        define(mapping, name, base[name]);
        if (this.literals.get(base)?.has(name)) this.noteLiteral(mapping, name);
        members.set(name, this.spans?.get(base)?.members.get(name) ?? start);
      }
    }
    const ordered =
      bases.length > 0 ? mappingOf(order.map((name) => [name, mapping[name]])) : inKeyOrder(mapping, order);
    const literals = ordered === mapping ? undefined : this.literals.get(mapping);
    if (literals) this.literals.set(ordered, literals);
    this.spans?.set(ordered, { start, members });
    return ordered;
  }

  private noteLiteral(holder: object, member: string | number): void {
    this.literals.set(holder, (this.literals.get(holder) ?? new Set()).add(member));
  }

  private failure({ start }: Pick<YamlNode, 'start'>, message: string, hint?: string): Failure {
    return new Failure(message, { location: locationAt(this.source, start), hint });
  }
}

function define(mapping: Mapping, name: string, value: unknown): void {
  if (name !== '__proto__') mapping[name] = value;
  else Object.defineProperty(mapping, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Whether JSON could have it as a number or a boolean, unlike 0640. */
export function spellsLiteral(text: string): boolean {
  return /^(-?(0|[1-9]\d*)(\.\d+)?|True|TRUE|False|FALSE)$/.test(text);
}

function convertScalar({ value, isPlain, tag }: YamlNode): unknown {
  if (!isPlain || tag === '!!str') return value;
  if (value === 'true' || value === 'false') return value === 'true';
  return /^(~|null|Null|NULL|)$/.test(String(value)) ? null : value;
}
