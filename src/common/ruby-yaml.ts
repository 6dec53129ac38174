// YAML as Ruby's Psych understands it, which is close to version 1.1.

import type * as Yaml from 'js-yaml';
import { booleanOf } from './booleans.ts';
import { getOrCompute } from './collections.ts';
import { type RubyValue, rubyFloat, rubyInteger, Verbatim } from './ruby-values.ts';
import { parseYamlEvents, yamlLibrary } from './yaml.ts';

/** A few lines of aliases can stand for more values than fit in memory. */
const MOST_ALIASED_VALUES = 1_000_000;

const DATE = /^\d{4}-(1[0-2]|0?[1-9])-([12]\d|3[01]|0?[1-9])$/;
const TIME = /^-?\d{4}-\d\d?-\d\d?([Tt]|\s+)\d\d?:\d\d:\d\d(\.\d*)?(\s*(Z|[-+]\d\d?:?(\d\d)?))?$/;
const BASE_60 = /^[-+]?\d[\d_]*(:[0-5]?\d){1,2}(\.[\d_]*)?$/;
const FLOAT = /^(?![-+]?\.(e|$))[-+]?(\d[\d_,]*)?\.\d*(e[-+]\d+)?$/i;
const INTEGER = /^[-+]?(0b[_,]*[01][01_,]*|0[0-7_,]*|[1-9]([_,]?\d)*|0x[_,]*[\da-fA-F][\da-fA-F_,]*)$/;

/** What a scalar without quotes stands for. */
export function meaningOfPlainYaml(text: string): RubyValue {
  if (/^(~|null|)$/i.test(text)) return null;
  const truth = booleanOf(text);
  if (truth !== undefined) return truth;
  if (/^[-+]?\.inf$/i.test(text)) return rubyFloat(text.startsWith('-') ? -Infinity : Infinity);
  if (/^\.nan$/i.test(text)) return rubyFloat(NaN);
  if (DATE.test(text) || TIME.test(text) || /^:.+$/.test(text)) return new Verbatim(text);
  if (BASE_60.test(text)) {
    // Psych takes the first part for hours even if there are only two, and gives only that part the sign.
    const parts = text.replaceAll('_', '').split(':');
    const seconds = parts.reduce((sum, part, index) => sum + Number(part) * 60 ** (2 - index), 0);
    return text.includes('.') ? rubyFloat(seconds) : rubyInteger(BigInt(seconds));
  }
  const digits = text.replace(/[,_]/g, '');
  if (FLOAT.test(text)) return rubyFloat(Number(digits));
  if (!INTEGER.test(text)) return text;
  const size = BigInt(digits.replace(/^[-+]/, '').replace(/^0(?=\d)/, '0o'));
  return rubyInteger(text.startsWith('-') ? -size : size);
}

const isPlain = ({ style }: Yaml.ScalarNode): boolean => style === yamlLibrary().SCALAR_STYLE.PLAIN;

function scalarValue(node: Yaml.ScalarNode): RubyValue {
  const { value: text, tagged, tag } = node;
  if (tagged && /binary>?$/.test(tag)) return new Verbatim(`!!binary ${text.replace(/\s/g, '')}`);
  if (tagged ? /\bstr>?$/.test(tag) : !isPlain(node)) return text;
  const value = meaningOfPlainYaml(text);
  return tagged && /float>?$/.test(tag) && /^-?\d+$/.test(String(value)) ? rubyFloat(Number(String(value))) : value;
}

class RubyReading {
  private readonly anchors = new Map<string, { value: RubyValue; size: number }>();
  /** Keys by their text, so that a Map knows a number or a date when it comes again. */
  private readonly keys = new Map<string, RubyValue>();
  private read = 0;
  private aliased = 0;

  constructor(private readonly keysAsText: boolean) {}

  value(node: Yaml.Node): RubyValue {
    if (node.kind === 'alias') {
      const anchored = this.anchors.get(node.anchor);
      this.aliased += anchored?.size ?? 0;
      if (!anchored || this.aliased > MOST_ALIASED_VALUES) throw new SyntaxError();
      return anchored.value;
    }
    const before = this.read++ + this.aliased;
    const value =
      node.kind === 'scalar'
        ? scalarValue(node)
        : node.kind === 'sequence'
          ? node.items.map((item) => this.value(item))
          : this.mapping(node);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.read + this.aliased - before });
    return value;
  }

  private mapping({ items }: Yaml.MappingNode): RubyValue {
    const mapping = new Map<RubyValue, RubyValue>();
    for (const { key, value } of items) {
      if (key.kind !== 'scalar' || key.value !== '<<' || key.tagged || !isPlain(key)) {
        mapping.set(this.key(key), this.value(value));
        continue;
      }
      for (const base of [this.value(value)].flat()) {
        if (!(base instanceof Map)) throw new SyntaxError();
        for (const [name, member] of base) if (!mapping.has(name)) mapping.set(name, member);
      }
    }
    return mapping;
  }

  private key(node: Yaml.Node): RubyValue {
    const key = this.value(node);
    if (node.kind !== 'scalar' || typeof key === 'string') return key;
    return this.keysAsText ? node.value : getOrCompute(this.keys, JSON.stringify(key), () => key);
  }
}

/** Only the first document counts. Throws if the text is not YAML, with a message that may quote it. */
export function readRubyYaml(given: string, { keysAsText = false } = {}): RubyValue {
  const { eventsToAst, FAILSAFE_SCHEMA } = yamlLibrary();
  const { text, events } = parseYamlEvents(given);
  const contents = eventsToAst(events, { source: text, schema: FAILSAFE_SCHEMA })[0]?.contents;
  return contents ? new RubyReading(keysAsText).value(contents) : null;
}
