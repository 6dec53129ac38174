// The building blocks of providers' schemas. A schema is the one source of a type's validation,
// TypeScript types, JSON Schema and reference page.

import * as v from 'valibot';
import { BOOLEAN_WORD, booleanOf } from '../common/booleans.ts';
import { listOf, type Mapping } from '../common/collections.ts';

export interface Parameter<T = unknown> {
  schema: v.GenericSchema<unknown, T>;
  /** Text that matches this is valid and needs no converting, which spares most values the schema. */
  plain?: RegExp;
  /** For a list, the schema of one item. */
  item?: v.GenericSchema;
  /** What it takes, in words. */
  takes: string;
  doc: string;
  choices?: readonly string[];
  /** Never shown, whether or not the catalog marks it. */
  secret?: boolean;
  /** The parts of a value that are never shown. */
  secretsIn?(value: string): string[];
  /** In a written catalog, a relative path starts at the file that sets it. */
  localPath?: boolean;
  /** For a list whose order means nothing. */
  unordered?: boolean;
  /** For a list that takes nothing away from the host, unless another parameter has this value. */
  minimumUnless?: { name: string; value: unknown };
}

export type ParameterTable = Record<string, Parameter>;
export type ParamsOf<Table extends ParameterTable> = {
  [Name in keyof Table]?: v.InferOutput<Table[Name]['schema']>;
};

/** A kind of value, waiting for the sentence that documents one parameter of that kind. */
type Kind<T> = (doc: string) => Parameter<T>;

export function kind<T>(takes: string, schema: v.GenericSchema<unknown, T>, choices?: readonly string[]): Kind<T> {
  return (doc) => ({ schema, takes, doc, choices });
}

/** A run uses few of all the schemas, and building them all would show in its start-up. */
function onFirstUse<T>(build: () => v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T> {
  let built: v.GenericSchema<unknown, T> | undefined;
  return v.lazy(() => {
    built ??= build();
    return built;
  });
}

/** Marks a complaint about something Puppet allows and we do not implement. */
export const UNSUPPORTED = 'unsupported: ';

const scalar = v.pipe(v.union([v.string(), v.number(), v.boolean()], 'must be text'), v.transform(String));

export function matching(takes: string, pattern: RegExp, message = `must be ${takes}`): Kind<string> {
  const schema = onFirstUse(() =>
    v.pipe(
      scalar,
      v.check((value) => pattern.test(value), message),
    ),
  );
  return (doc) => ({ schema, takes, doc, plain: pattern });
}

export const anyText = kind('text', scalar);
export const text = matching('text', /^[^\0]*$/, 'must not hold a NUL character');
export const line = matching('one line of text', /^[^\0\r\n]*$/, 'must not hold a newline or a NUL character');
export const word = matching('a word', /^[^\s\0]+$/, 'must be one word, without spaces or newlines');
// A YAML block ends in a newline that no path or name is meant to have. A value that is refused is tried again without it.
export const absolutePath = matching('an absolute path', /^\/[^\0]*(?<!\n)$/);
export const fileName = matching('text', /^[^\0]*(?<!\n)$/, 'must not hold a NUL character or end in an empty line');
/** What passwd and group can hold, and the shadow tools cannot take for an option. */
export const accountName = matching(
  'a name or id',
  /^[^-+:,\s\0/][^:,\0\r\n\t/]*$/,
  "must be a name or id: not empty, without ':', ',', '/' or newlines, and not starting with '-' or '+'",
);

export const content: Kind<string | Buffer> = (doc) => ({
  schema: v.union([v.instance(Buffer), scalar], 'must be text'),
  takes: 'text or binary',
  doc,
  plain: /^/,
});

export const boolean = kind(
  'true or false',
  v.pipe(
    v.union([v.boolean(), v.pipe(v.string(), v.regex(BOOLEAN_WORD, 'must be true or false'))], 'must be true or false'),
    v.transform((value) => (typeof value === 'boolean' ? value : booleanOf(value) === true)),
  ),
  ['true', 'false'],
);

const NUMBER = /^-?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export function numeric(takes: string, allows: (value: number) => boolean): Kind<number> {
  const message = `must be ${takes}`;
  return kind(
    takes,
    v.pipe(
      v.union([v.number(), v.string()], message),
      v.check((value) => NUMBER.test(String(value)) && allows(Number(value)), message),
      v.transform(Number),
    ),
  );
}

export function integer(min: number, max = 2 ** 31 - 1, takes?: string): Kind<number> {
  return numeric(
    takes ?? (max < 2 ** 31 - 1 ? `a whole number from ${min} to ${max}` : `a whole number from ${min} up`),
    (value) => Number.isInteger(value) && value >= min && value <= max,
  );
}

export const numericId = integer(0, 2 ** 32 - 2, 'a numeric id');
export const seconds = numeric('a number of seconds', (value) => value >= 0 && Number.isFinite(value));

/** One of `values`, or another spelling of one. */
export function choice<const T extends string>(values: readonly T[], spellings: Record<string, T> = {}): Kind<T> {
  const meanings = new Map<string, T>([
    ...values.map((value) => [value, value] as const),
    ...Object.entries(spellings),
  ]);
  const takes = values.map((value) => `\`${value}\``).join(', ');
  const message = `must be one of ${values.join(', ')}`;
  const booleans = [true, false].filter((value) => meanings.has(String(value)));
  const meaningOf = (value: unknown): T | undefined =>
    meanings.get(String(value)) ?? meanings.get(String(booleanOf(String(value))));
  const schema = onFirstUse(() => {
    const known = v.union([v.picklist([...meanings.keys()]), ...booleans.map((value) => v.literal(value))]);
    return v.pipe(
      v.union([known, v.pipe(v.string(), v.regex(booleans.length > 0 ? BOOLEAN_WORD : /(?!)/, message))], message),
      v.check((value) => meaningOf(value) !== undefined, message),
      v.transform((value) => meaningOf(value) as T),
    );
  });
  return kind(takes, schema, values);
}

/** One value or a list of them, always read as a flat list. */
export function list<T>(item: Kind<T>): Kind<T[]> {
  const { schema, takes, choices } = item('');
  const many = kind(
    `${takes}, or a list`,
    onFirstUse(() => v.pipe(v.unknown(), v.transform(listOf), v.array(schema))),
    choices,
  );
  return (doc) => ({ ...many(doc), item: schema });
}

export function either<A, B>(first: Kind<A>, second: Kind<B>): Kind<A | B> {
  const [a, b] = [first(''), second('')];
  const takes = `${a.takes}, or ${b.takes}`;
  return kind<A | B>(
    takes,
    v.union([a.schema, b.schema], `must be ${takes.replaceAll('`', '')}`),
    a.choices ?? b.choices,
  );
}

/** Which of Puppet's implementations is asked for. Others than these are refused as unsupported. */
export function implementation<const T extends string>(values: readonly T[]): Kind<T> {
  const schema = v.picklist(
    values,
    `${UNSUPPORTED}is not supported; only ${values.join(', ')} ${values.length > 1 ? 'are' : 'is'}`,
  );
  return kind(values.map((value) => `\`${value}\``).join(', '), schema, values);
}

/** Accepted because it cannot alter the result on Linux. */
export const ignored: Parameter = { schema: v.unknown(), takes: 'anything', doc: '' };

export function allIgnored<const Name extends string>(names: readonly Name[]): Record<Name, Parameter> {
  return Object.fromEntries(names.map((name) => [name, ignored])) as Record<Name, Parameter>;
}

/** To Puppet, `false` in these parameters means that they are not set. */
export function withoutFalse(parameters: Mapping, names: readonly string[]): Mapping {
  if (!names.some((name) => parameters[name] === false)) return parameters;
  return Object.fromEntries(
    Object.entries(parameters).filter(([name, value]) => value !== false || !names.includes(name)),
  );
}
