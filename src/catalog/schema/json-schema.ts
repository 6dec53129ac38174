import type * as Converter from '@valibot/to-json-schema';
import { isMapping, type Mapping } from '../../common/collections.ts';
import { nameOf } from '../../common/paths.ts';
import type { Provider } from '../../sdk/contract.ts';
import { METAPARAMETERS } from '../../sdk/metaparameters.ts';
import type { ParameterTable } from '../../sdk/parameters.ts';
import { BOUND_NAMES } from '../written/comparisons.ts';

const ref = (name: string): Mapping => ({ $ref: `#/definitions/${name}` });
const oneOrMany = (item: Mapping): Mapping => ({ anyOf: [item, { type: 'array', items: item }] });
const object = (properties: Mapping, required: string[] = []): Mapping => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const mapOf = (values: Mapping): Mapping => ({ type: 'object', additionalProperties: values });

const bounds = (scale: string): Mapping =>
  Object.fromEntries(
    BOUND_NAMES.map((name) => [name, { type: ['string', 'number'], description: `A ${scale} to compare with.` }]),
  );

/** Type names ignore case, which JSON Schema can only say letter by letter. */
function anyCase(name: string): string {
  return `^${name.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)}$`;
}

/** Schemas that are built on first use come out as references, which mean nothing once they are nested in ours. */
function inlined(schema: unknown, definitions: Mapping): unknown {
  if (Array.isArray(schema)) return schema.map((each) => inlined(each, definitions));
  if (!isMapping(schema)) return schema;
  if (typeof schema.$ref === 'string') return inlined(definitions[nameOf(schema.$ref)], definitions);
  return Object.fromEntries(Object.entries(schema).map(([key, each]) => [key, inlined(each, definitions)]));
}

function propertiesOf(table: ParameterTable): Mapping {
  const { toJsonSchema }: typeof Converter = require('@valibot/to-json-schema');
  const entries = Object.entries(table).map(([name, { schema, doc, takes, item }]) => {
    // Checks that JSON Schema cannot express are left to `agent validate`.
    const {
      $schema: _,
      $defs = {},
      ...converted
    } = toJsonSchema(item ?? schema, { errorMode: 'ignore', typeMode: 'input' });
    const value = inlined(converted, $defs);
    const single = { anyOf: [value, ref('deferredValue'), ...(table === METAPARAMETERS ? [ref('collector')] : [])] };
    return [
      name,
      {
        description: doc ? `${doc} Takes ${takes}.` : 'Accepted, with no effect.',
        ...(item ? oneOrMany(single) : single),
      },
    ];
  });
  return Object.fromEntries(entries);
}

/** The JSON Schema of a written catalog. */
export function catalogSchema(providers: readonly Provider[]): Mapping {
  const common = propertiesOf(METAPARAMETERS);
  const scalar = { type: ['string', 'number'] };
  const resources = { type: 'array', items: ref('resource') };
  const realize = oneOrMany({ type: 'string' });
  const targets = oneOrMany({ type: ['string', 'object'] });
  const resource = {
    ...object(
      {
        type: { type: 'string', examples: providers.map(({ type }) => type.toLowerCase()) },
        title: oneOrMany(scalar),
        parameters: { type: ['object', 'string', 'null'] },
        for_each: {
          ...mapOf({ type: ['array', 'object', 'string'] }),
          description: 'Loop names, and what each ranges over.',
        },
        when: {
          anyOf: [{ type: ['boolean', 'string', 'number', 'null'] }, mapOf(ref('test'))],
          description: 'A value, or a condition on variables. If it does not hold, the resource is dropped.',
        },
        virtual: { type: ['boolean', 'string'], description: 'Apply it only if realized, collected or required.' },
        ahead_of: { ...targets, description: 'Apply it before these, if they are there and no cycle comes of it.' },
        behind: { ...targets, description: 'Apply it after these, if they are there and no cycle comes of it.' },
        sensitive_parameters: { type: 'array', items: { type: 'string' } },
        tags: oneOrMany({ type: 'string' }),
      },
      ['type', 'title'],
    ),
    allOf: providers.map(({ type }) => ({
      if: { properties: { type: { type: 'string', pattern: anyCase(type) }, parameters: { type: 'object' } } },
      // biome-ignore lint/suspicious/noThenProperty: JSON Schema's keyword
      then: { properties: { parameters: ref(type) } },
    })),
  };
  const define = object({
    description: { type: 'string' },
    title: { type: 'object' },
    parameters: mapOf({ type: ['object', 'null'] }),
    variables: { type: 'object' },
    resources,
    realize,
  });
  const patterns = Object.fromEntries(providers.map(({ type }) => [anyCase(type), ref(type)]));
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'catalog-agent written catalog',
    ...object({
      resources,
      variables: { type: 'object' },
      data: {
        ...oneOrMany({ type: 'string' }),
        description: 'Files of variables, the most specific first. One that is missing is passed over.',
      },
      defaults: { type: 'object', patternProperties: patterns },
      defines: mapOf(define),
      include: oneOrMany({
        anyOf: [{ type: 'string' }, object({ library: oneOrMany({ type: 'string' }) }, ['library'])],
      }),
      realize,
      collect: oneOrMany(ref('collector')),
    }),
    patternProperties: { '^(x-|[._]|(\\$schema|name|version|environment|description|tags)$)': {} },
    definitions: {
      resource,
      test: {
        properties: { ...bounds('number'), version: { properties: bounds('version') }, not: ref('test'), any: {} },
      },
      collector: object({
        type: { type: 'string' },
        where: { type: 'object' },
        set: { type: 'object' },
        collect: ref('collector'),
      }),
      deferredValue: {
        description: 'A variable, a Sensitive or Binary value, or nothing.',
        anyOf: [{ type: 'string', pattern: '\\$\\{\\{' }, { type: 'object', required: ['__ptype'] }, { type: 'null' }],
      },
      ...Object.fromEntries(
        providers.map(({ type, summary, parameters }) => [
          type,
          { description: summary, ...object({ ...common, ...propertiesOf(parameters) }) },
        ]),
      ),
    },
  };
}
