// Makes a provider of a definition.

import type { Mapping } from '../../common/collections.ts';
import { normalizePath } from '../../common/paths.ts';
import { Failure, problemFrom, unlessFailing } from '../../common/problem.ts';
import { canonicalType } from '../../common/type-names.ts';
import type { Described, ValidationIssue } from '../capabilities.ts';
import type { Catalog, DescribeContext, Plan, PlanContext, Provider, Relation, Resource } from '../contract.ts';
import { afterUsing } from '../relations.ts';
import { DefinitionCalls } from './calls.ts';
import type { AttributeTable, ProviderDefinition } from './definition.ts';
import { performOperations, planSimple } from './plan.ts';
import { checkDefinition, parameterTableOf } from './schema.ts';

type Simple = Resource<Mapping>;

/** Throws if `value` is no sound definition. */
export function providerFrom(value: unknown): Provider<Mapping> {
  const definition = checkDefinition(value);
  const parameters = parameterTableOf(definition);
  const callsFor = (resource: Pick<Simple, 'name' | 'params' | 'sensitive'>): DefinitionCalls =>
    new DefinitionCalls(definition, parameters, resource);
  // Validation reports a failure of either, but footprints are also read from resources that it refuses.
  const filesOf = (resource: Simple): string[] => unlessFailing(() => callsFor(resource).files()) ?? [];

  async function* refresh(resource: Simple, context: PlanContext): Plan {
    if (resource.params.ensure === 'absent') return;
    const calls = callsFor(resource);
    const operations = await calls.operations('refresh', undefined, context);
    yield* performOperations(operations, [{ what: 'refresh' }], calls, context.host);
  }

  return {
    type: canonicalType(definition.type),
    summary: definition.summary,
    parameters,
    naming: definition.parameters?.name?.type === 'path' ? { normalize: normalizePath } : undefined,
    validation: {
      editsLines: Object.values(parameters).some(({ secret }) => secret),
      check: (resource) => issuesOf(definition, resource, callsFor(resource)),
    },
    footprint: (resource) =>
      filesOf(resource).map((path) => ({ path, kind: 'edits', secret: callsFor(resource).hasSecret })),
    relations: (resource, { catalog }) => [
      ...filesOf(resource).flatMap((path) => afterUsing(path, catalog)),
      ...callsFor(resource)
        .after()
        .flatMap((text) => afterReference(text, catalog)),
    ],
    plan: (resource, context) => planSimple(definition, resource, callsFor(resource), context),
    refresh: definition.refresh && refresh,
    describe(name, context) {
      if (name === undefined) throw new Failure(`name the ${definition.type} to describe`);
      return describe(definition, name, callsFor({ name, params: {}, sensitive: [] }), context);
    },
  };
}

function afterReference(text: string, catalog: Catalog): Relation[] {
  const open = text.indexOf('[');
  const other = catalog.find(canonicalType(text.slice(0, open)), text.slice(open + 1, -1));
  return other ? [{ direction: 'after', other, why: 'its type needs that' }] : [];
}

function missingFrom(attributes: AttributeTable = {}, values: Mapping): string[] {
  return Object.keys(attributes).filter((name) => attributes[name]?.required && values[name] === undefined);
}

function issuesOf(definition: ProviderDefinition, { params }: Simple, calls: DefinitionCalls): ValidationIssue[] {
  const needed = { ...definition.parameters, ...(params.ensure !== 'absent' && definition.properties) };
  const missing = missingFrom(needed, calls.values());
  if (missing.length > 0) return missing.map((name) => ({ message: `the parameter '${name}' is required` }));
  try {
    calls.files();
    calls.after();
    return [];
  } catch (error) {
    const { message, hint } = problemFrom(error);
    return [{ message, hint }];
  }
}

async function describe(
  definition: ProviderDefinition,
  title: string,
  calls: DefinitionCalls,
  context: DescribeContext,
): Promise<Described[]> {
  const [missing] = missingFrom(definition.parameters, calls.values());
  if (missing) throw new Failure(`the state of a ${definition.type} cannot be read without its '${missing}'`);
  const current = await calls.get(context);
  const isShown = ([name]: [string, unknown]): boolean => !definition.properties[name]?.secret && !calls.readSecret;
  const ensure = definition.remove && { ensure: current ? 'present' : 'absent' };
  return [{ title, parameters: { ...ensure, ...Object.fromEntries(Object.entries(current ?? {}).filter(isShown)) } }];
}
