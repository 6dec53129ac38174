// JSON as Ruby reads and writes it. JSON.parse would refuse comments, and move keys that look like numbers.
import { ExactNumber, type RubyValue, rubyFloat, rubyInteger } from '../../../src/sdk/index.ts';

/** Comments are allowed, as in Ruby. Throws if the text is not JSON. */
export function readJson(text: string): RubyValue {
  const { visit }: typeof import('jsonc-parser') = require('jsonc-parser');
  const top: RubyValue[] = [];
  const open: (RubyValue[] | Map<RubyValue, RubyValue>)[] = [];
  let key = '';
  const add = (value: RubyValue): void => {
    const parent = open.at(-1) ?? top;
    if (Array.isArray(parent)) parent.push(value);
    else parent.set(key, value);
  };
  const enter = (container: (typeof open)[number]): void => {
    add(container);
    open.push(container);
  };
  visit(text, {
    onObjectBegin: () => enter(new Map()),
    onArrayBegin: () => enter([]),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty(name) {
      key = name;
    },
    onLiteralValue(value: string | number | boolean | null, offset, length) {
      const typed = text.slice(offset, offset + length);
      if (typeof value !== 'number') add(value);
      else if (/^-?\d+$/.test(typed)) add(rubyInteger(BigInt(typed)));
      else if (Number.isFinite(value)) add(rubyFloat(value));
      else throw new RangeError();
    },
    onError() {
      throw new SyntaxError();
    },
  });
  return top[0] ?? null;
}

/** `margin` is the indentation so far; without one, there is no white space. */
export function writeJson(value: RubyValue, margin?: string): string {
  if (value instanceof ExactNumber) return String(value);
  if (!Array.isArray(value) && !(value instanceof Map)) return JSON.stringify(value);
  const inner = margin === undefined ? undefined : `${margin}  `;
  const [start, end, colon] = margin === undefined ? ['', '', ':'] : [`\n${inner}`, `\n${margin}`, ': '];
  if (value instanceof Map) {
    const members = [...value].map(([key, member]) => start + writeJson(key) + colon + writeJson(member, inner));
    return `{${members.join()}${end}}`;
  }
  const items = value.map((item) => start + writeJson(item, inner));
  return `[${items.join() || (end && '\n')}${end}]`;
}
