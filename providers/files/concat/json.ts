// JSON as Ruby reads and writes it. JSON.parse would round large integers and turn 2.0 into 2.
import { formatFloat, type Value } from './values.ts';

/** Comments are allowed, as in Ruby. Throws if the text is not JSON. */
export function readJson(text: string): Value {
  const { visit }: typeof import('jsonc-parser') = require('jsonc-parser');
  const top: Value[] = [];
  const open: (Value[] | Map<Value, Value>)[] = [];
  let key = '';
  const add = (value: Value): void => {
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
    onLiteralValue(value: Value, offset, length) {
      const typed = text.slice(offset, offset + length);
      if (/^-?\d+$/.test(typed)) add(BigInt(typed));
      else if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError();
      else add(value);
    },
    onError() {
      throw new SyntaxError();
    },
  });
  return top[0] ?? null;
}

/** `margin` is the indentation so far; without one, there is no white space. */
export function writeJson(value: Value, margin?: string): string {
  if (typeof value === 'number') return formatFloat(value);
  if (typeof value === 'bigint') return String(value);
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
