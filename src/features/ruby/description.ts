import { type Declaration, UnsupportedValue } from '../../catalog/declaration.ts';
import { encodedParameter, isSensitive } from '../../catalog/rich-data.ts';
import type { Mapping } from '../../common/collections.ts';
import type { Resource } from '../../sdk/contract.ts';
import { METAPARAMETERS } from '../../sdk/metaparameters.ts';
import { deferredParameters } from './deferred.ts';

/** The other metaparameters are the agent's business. Ruby could not follow a reference to what it has not been given. */
const METAPARAMETERS_FOR_RUBY = ['alias', 'tag'];

/** In the form of Puppet's catalogs. Ruby is told no secret of a resource that it does not apply. */
export function describeForRuby(resource: Resource, declaration: Declaration, delegated: boolean): Mapping {
  const { index, type, title, tags, sensitive, provider } = resource;
  const given = Object.keys(declaration.parameters).filter(
    (name) =>
      declaration.parameters[name] !== null &&
      (!Object.hasOwn(METAPARAMETERS, name) || METAPARAMETERS_FOR_RUBY.includes(name)),
  );
  const withheld = given.filter(
    (name) =>
      deferredParameters(declaration).includes(name) ||
      (!delegated && (sensitive.includes(name) || declaration.parameters[name] instanceof UnsupportedValue)),
  );
  const values = given
    .filter((name) => !withheld.includes(name))
    .map((name) => [name, encodedParameter(declaration, name)] as const);
  return {
    id: index,
    type,
    title,
    tags,
    parameters: Object.fromEntries(values.map(([name, value]) => [name, isSensitive(value) ? value.__pvalue : value])),
    sensitive_parameters: values.flatMap(([name, value]) => (isSensitive(value) ? name : [])),
    delegated,
    withheld,
    path: provider
      ?.footprint?.(resource)
      .filter((claim) => 'path' in claim)
      .find(({ kind, absent }) => kind === 'owns' && !absent)?.path,
  };
}
