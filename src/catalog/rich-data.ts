// Puppet's JSON spelling of values that JSON lacks: {"__ptype": "Sensitive", "__pvalue": ...}.

import { isMapping, type Mapping } from '../common/collections.ts';
import { mappingOf } from '../common/key-order.ts';
import { type Declaration, NO_SECRETS, UnsupportedValue } from './declaration.ts';
import { withExactNumbers } from './numbers-as-text.ts';

const BASE64 = /^[A-Za-z0-9+/\s]*={0,2}\s*$/;
/** How `--render-as json` spells a call. Taken literally, it would end up in a file, or as a password. */
const CALL_AS_TEXT = "Deferred({'name' => ";

/** What `agent compile` prints in place of a secret. Neither Puppet nor any release of the agent takes it for a value. */
export const HIDDEN = { __ptype: 'HiddenSecret' };

export function isHidden(value: unknown): boolean {
  return isMapping(value) && value.__ptype === HIDDEN.__ptype;
}

export function markSensitive(value: unknown): Mapping {
  return { __ptype: 'Sensitive', __pvalue: value };
}

export function isSensitive(value: unknown): value is { __pvalue: unknown } {
  return isMapping(value) && value.__ptype === 'Sensitive';
}

/** The texts that are marked Sensitive anywhere in an encoded value. */
export function secretsIn(value: unknown, isSecret = false): string[] {
  if (isSensitive(value)) return secretsIn(value.__pvalue, true);
  if (Array.isArray(value)) return value.flatMap((each) => secretsIn(each, isSecret));
  if (isMapping(value) && value.__ptype === 'Deferred') return secretsIn(value.arguments, isSecret);
  if (isMapping(value))
    return Object.entries(value).flatMap(([key, each]) => (key === '__ptype' ? [] : secretsIn(each, isSecret)));
  return isSecret && (typeof value === 'number' || (typeof value === 'string' && value !== '')) ? [String(value)] : [];
}

export function secretsOf({ parameters, sensitive, encoded }: Declaration): string[] {
  return sensitive.flatMap((name) => {
    const marked = secretsIn(encoded?.[name]);
    return marked.length > 0 ? marked : secretsIn(parameters[name], true);
  });
}

type Decoded = Pick<Declaration, 'sensitive' | 'encoded'>;
const PLAIN: Decoded = { sensitive: NO_SECRETS, encoded: undefined };

/** Unwraps rich values in place. */
export function decodeRichData(parameters: Mapping, declaredSensitive: unknown): Decoded {
  const whole =
    Array.isArray(declaredSensitive) && declaredSensitive.length > 0 ? declaredSensitive.map(String) : NO_SECRETS;
  let sensitive = whole;
  let encoded: Mapping | undefined;
  for (const name in parameters) {
    const value = parameters[name];
    if (!isRich(value)) continue;
    encoded = { ...encoded, [name]: whole.includes(name) && !isSensitive(value) ? markSensitive(value) : value };
    parameters[name] = decodeRichValue(value, () => {
      if (!sensitive.includes(name)) sensitive = [...sensitive, name];
    });
  }
  return sensitive === NO_SECRETS && !encoded ? PLAIN : { sensitive, encoded };
}

function isRich(value: unknown): boolean {
  if (typeof value === 'string') return value.startsWith(CALL_AS_TEXT);
  if (Array.isArray(value)) return value.some(isRich);
  return isMapping(value) && (value.__ptype !== undefined || Object.values(value).some(isRich));
}

/** A parameter as Puppet spells it, inside a Sensitive if the whole of it is one. */
export function encodedParameter({ parameters, sensitive, encoded }: Declaration, name: string): unknown {
  if (encoded && Object.hasOwn(encoded, name)) return withExactNumbers(encoded, name);
  const value = withExactNumbers(parameters, name);
  return sensitive.includes(name) ? markSensitive(value) : value;
}

function decodeRichValue(value: unknown, foundSecret: () => void): unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) => decodeRichValue(item, foundSecret));
    return items.find((item) => item instanceof UnsupportedValue) ?? items;
  }
  if (typeof value === 'string' && value.startsWith(CALL_AS_TEXT))
    return new UnsupportedValue(
      'a Deferred call that was turned into text (compile with --render-as rich_data_json)',
      'lost',
    );
  if (!isMapping(value)) return value;
  const { __ptype: type, __pvalue: inner } = value;
  if (type === undefined) {
    const entries = Object.entries(value).map(([key, member]) => [key, decodeRichValue(member, foundSecret)] as const);
    return entries.find(([, member]) => member instanceof UnsupportedValue)?.[1] ?? mappingOf(entries);
  }
  if (type === 'Sensitive') {
    foundSecret();
    return decodeRichValue(inner, foundSecret);
  }
  if (type === 'Binary') {
    const valid = typeof inner === 'string' && BASE64.test(inner);
    return valid ? Buffer.from(inner, 'base64') : new UnsupportedValue('a Binary value that is not base64');
  }
  if ((type === 'Regexp' || type === 'URI') && typeof inner === 'string') return inner;
  if (type === 'Deferred')
    return new UnsupportedValue(`a Deferred call of the function '${String(value.name)}'`, 'call');
  return new UnsupportedValue(`a value of Puppet's type ${typeof type === 'string' ? type : 'Object'}`);
}

export function encodeRichData(value: unknown): unknown {
  return Buffer.isBuffer(value) ? { __ptype: 'Binary', __pvalue: value.toString('base64') } : value;
}
