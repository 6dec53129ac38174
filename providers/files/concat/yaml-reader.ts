// YAML as Ruby's Psych understands it, which is close to version 1.1.

import type * as Yaml from 'yaml';
import { booleanOf } from '../../../src/sdk/index.ts';
import { type Value, Verbatim } from './values.ts';

const DATE = /^\d{4}-(1[0-2]|0?[1-9])-([12]\d|3[01]|0?[1-9])$/;
const TIME = /^-?\d{4}-\d\d?-\d\d?([Tt]|\s+)\d\d?:\d\d:\d\d(\.\d*)?(\s*(Z|[-+]\d\d?:?(\d\d)?))?$/;
const BASE_60 = /^[-+]?\d[\d_]*(:[0-5]?\d){1,2}(\.[\d_]*)?$/;
const FLOAT = /^(?![-+]?\.(e|$))[-+]?(\d[\d_,]*)?\.\d*(e[-+]\d+)?$/i;
const INTEGER = /^[-+]?(0b[_,]*[01][01_,]*|0[0-7_,]*|[1-9]([_,]?\d)*|0x[_,]*[\da-fA-F][\da-fA-F_,]*)$/;

/** What a scalar without quotes stands for. */
export function meaningOf(text: string): Value {
  if (/^(~|null|)$/i.test(text)) return null;
  const truth = booleanOf(text);
  if (truth !== undefined) return truth;
  if (/^[-+]?\.inf$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^\.nan$/i.test(text)) return NaN;
  if (DATE.test(text) || TIME.test(text) || /^:.+$/.test(text)) return new Verbatim(text);
  if (BASE_60.test(text)) {
    // Psych takes the first part for hours even if there are only two, and gives only that part the sign.
    const parts = text.replaceAll('_', '').split(':');
    const seconds = parts.reduce((sum, part, index) => sum + Number(part) * 60 ** (2 - index), 0);
    return text.includes('.') ? seconds : BigInt(seconds);
  }
  const digits = text.replace(/[,_]/g, '');
  if (FLOAT.test(text)) return Number(digits);
  if (!INTEGER.test(text)) return text;
  const size = BigInt(digits.replace(/^[-+]/, '').replace(/^0(?=\d)/, '0o'));
  return text.startsWith('-') ? -size : size;
}

function scalarValue({ source, type, tag }: Yaml.Scalar): Value {
  const text = source ?? '';
  if (tag?.endsWith('binary')) return new Verbatim(`!!binary ${text.replace(/\s/g, '')}`);
  if (tag === undefined ? type !== 'PLAIN' : /\bstr$/.test(tag)) return text;
  const value = meaningOf(text);
  return tag?.endsWith('float') && typeof value === 'bigint' ? Number(value) : value;
}

/** Only the first document counts. Throws if the text is not YAML. */
export function readYaml(text: string): Value {
  const yaml: typeof Yaml = require('yaml');
  const options = { schema: 'failsafe', merge: true, uniqueKeys: false, resolveKnownTags: false } as const;
  const [document] = yaml.parseAllDocuments(text, options);
  if (!document) return null;
  if (document.errors.length > 0) throw new SyntaxError();
  yaml.visit(document, {
    Scalar(_, node) {
      // A symbol is the merge key, `<<`.
      if (typeof node.value !== 'symbol') node.value = scalarValue(node);
    },
    Alias(_, node, above) {
      if (above.some((each) => each === node.resolve(document))) throw new SyntaxError();
    },
  });
  return document.toJS({ mapAsMap: true });
}
