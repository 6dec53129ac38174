// Puppet's JSON spelling of values that JSON lacks: {"__ptype": "Sensitive", "__pvalue": ...}.
import { isMapping, type Mapping } from '../common/collections.ts';
import { NO_SECRETS, UnsupportedValue } from './declaration.ts';

const BASE64 = /^[A-Za-z0-9+/\s]*={0,2}\s*$/;

export function markSensitive(value: unknown): Mapping {
  return { __ptype: 'Sensitive', __pvalue: value };
}

export function isSensitive(value: unknown): value is { __pvalue: unknown } {
  return isMapping(value) && value.__ptype === 'Sensitive';
}

/** Unwraps rich values in place, and returns the names of the parameters that hold a secret. */
export function decodeRichData(parameters: Mapping, declaredSensitive: unknown): readonly string[] {
  let sensitive = Array.isArray(declaredSensitive) ? declaredSensitive.map(String) : NO_SECRETS;
  for (const name in parameters) {
    if (typeof parameters[name] !== 'object') continue;
    parameters[name] = decode(parameters[name], () => {
      if (!sensitive.includes(name)) sensitive = [...sensitive, name];
    });
  }
  return sensitive;
}

function decode(value: unknown, foundSecret: () => void): unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) => decode(item, foundSecret));
    return items.find((item) => item instanceof UnsupportedValue) ?? items;
  }
  if (!isMapping(value)) return value;
  const { __ptype: type, __pvalue: inner } = value;
  if (type === undefined) {
    const entries = Object.entries(value).map(([key, member]) => [key, decode(member, foundSecret)] as const);
    return entries.find(([, member]) => member instanceof UnsupportedValue)?.[1] ?? Object.fromEntries(entries);
  }
  if (type === 'Sensitive') {
    foundSecret();
    return decode(inner, foundSecret);
  }
  if (type === 'Binary') {
    const valid = typeof inner === 'string' && BASE64.test(inner);
    return valid ? Buffer.from(inner, 'base64') : new UnsupportedValue('a Binary value that is not base64');
  }
  if ((type === 'Regexp' || type === 'URI') && typeof inner === 'string') return inner;
  if (type === 'Deferred') return new UnsupportedValue(`a Deferred call of the function '${String(value.name)}'`);
  return new UnsupportedValue(`a value of Puppet's type ${typeof type === 'string' ? type : 'Object'}`);
}

export function encodeRichData(value: unknown): unknown {
  return Buffer.isBuffer(value) ? { __ptype: 'Binary', __pvalue: value.toString('base64') } : value;
}
