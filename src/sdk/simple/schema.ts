// Checks a definition, and turns its attributes into parameters like those of the built-in types.

import * as v from 'valibot';
import { isMapping } from '../../common/collections.ts';
import { Failure } from '../../common/problem.ts';
import { withPatternTimeLimit } from '../../common/time-limit.ts';
import { METAPARAMETERS } from '../metaparameters.ts';
import * as p from '../parameters.ts';
import type { Attribute, ProviderDefinition } from './definition.ts';
import { requireShape } from './shape.ts';

const NAME = /^[a-z][a-z0-9_]*$/;
const KINDS = {
  text: p.text,
  line: p.line,
  word: p.word,
  path: p.absolutePath,
  integer: p.numeric('a whole number', Number.isSafeInteger),
  boolean: p.boolean,
};

function definitionSchema(): v.GenericSchema {
  const name = v.pipe(v.string(), v.regex(NAME, 'must be lower-case letters, digits and underscores'));
  const sentence = v.pipe(v.string(), v.regex(/^.*\S.*$/, 'must be one line of text'));
  const flag = v.optional(v.boolean());
  const type = v.custom(
    (value) =>
      value instanceof RegExp ||
      (Array.isArray(value)
        ? value.length > 0 && value.every((word) => typeof word === 'string')
        : Object.hasOwn(KINDS, String(value))),
    `must be ${Object.keys(KINDS).join(', ')}, a list of words or a pattern`,
  );
  const attributes = v.record(
    name,
    v.strictObject({
      type,
      doc: sentence,
      list: flag,
      unordered: flag,
      required: flag,
      default: v.optional(v.unknown()),
      secret: flag,
    }),
  );
  const optional = v.optional(v.function());
  return v.strictObject({
    type: name,
    summary: sentence,
    properties: attributes,
    parameters: v.optional(attributes),
    files: optional,
    after: optional,
    get: v.function(),
    set: v.function(),
    remove: optional,
    refresh: optional,
  });
}

export function checkDefinition(value: unknown): ProviderDefinition {
  const subject = isMapping(value) && typeof value.type === 'string' ? `the type ${value.type}` : 'a type';
  requireShape(definitionSchema(), value, subject);
  const definition = value as ProviderDefinition;
  const { properties, parameters = {} } = definition;
  const taken = ['ensure', 'title', ...Object.keys(METAPARAMETERS)];
  const clash =
    Object.keys(parameters).find((name) => taken.includes(name)) ??
    Object.keys(properties).find((name) => [...taken, 'name', ...Object.keys(parameters)].includes(name));
  if (clash)
    throw new Failure(`${subject}: the name '${clash}' is taken${clash === 'ensure' ? "; 'remove' adds it" : ''}`);
  const own = parameters.name;
  if (own && (own.list || own.secret || own.default !== undefined || own.type === 'integer' || own.type === 'boolean'))
    throw new Failure(`${subject}: 'name' must be one text, with no default, and cannot be secret`);
  for (const [name, attribute] of Object.entries({ ...parameters, ...properties })) {
    if (attribute.unordered && !attribute.list)
      throw new Failure(`${subject}: '${name}' is 'unordered', so it must be a 'list'`);
    if (attribute.secret && attribute.default !== undefined)
      throw new Failure(`${subject}: the secret '${name}' cannot have a default`);
    if (attribute.default !== undefined)
      requireShape(parameterOf(attribute).schema, attribute.default, `${subject}: the default of '${name}'`);
  }
  return definition;
}

function kindOfValue({ type }: Attribute): (doc: string) => p.Parameter {
  if (typeof type === 'string') return KINDS[type];
  if (!(type instanceof RegExp)) return p.choice(type);
  // With `g` or `y` a pattern remembers where it last matched.
  const pattern = new RegExp(type.source, type.flags.replace(/[gy]/g, ''));
  const test = pattern.test.bind(pattern);
  pattern.test = (text) => withPatternTimeLimit(pattern.source, () => test(text));
  return p.matching(`text that matches \`${pattern}\``, pattern, `must match ${pattern}`);
}

function parameterOf(attribute: Attribute): p.Parameter {
  const { list, unordered, required, secret, default: usual } = attribute;
  const notes = [
    required && 'Required.',
    unordered && 'Its order does not matter.',
    usual !== undefined && `Default: \`${usual}\`.`,
    secret && 'It is never shown.',
  ];
  const kind = list ? p.list(kindOfValue(attribute)) : kindOfValue(attribute);
  return { ...kind([attribute.doc, ...notes.filter(Boolean)].join(' ')), secret, unordered };
}

export function parameterTableOf({ properties, parameters, remove }: ProviderDefinition): p.ParameterTable {
  const own = Object.entries({ ...parameters, ...properties }).map(([name, each]) => [name, parameterOf(each)]);
  return {
    name: p.line('By default the title.'),
    ...(remove && { ensure: p.choice(['present', 'absent'])('Default: `present`.') }),
    ...Object.fromEntries(own),
  };
}

/** The value as a catalog's would arrive, so that `"5"` from a file equals 5. One that is not valid stays as it is. */
export function converted(parameter: p.Parameter | undefined, value: unknown): unknown {
  const result = parameter && value !== undefined && value !== null ? v.safeParse(parameter.schema, value) : undefined;
  return result?.success ? result.output : (value ?? undefined);
}
