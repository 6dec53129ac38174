import * as v from 'valibot';
import { getOrCompute, type Mapping } from '../common/collections.ts';
import type { Problem } from '../common/problem.ts';
import { didYouMean } from '../common/suggest.ts';
import type { Resource } from '../sdk/catalog.ts';
import type { Provider, ValidationIssue } from '../sdk/contract.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import { type Parameter, type ParameterTable, UNSUPPORTED } from '../sdk/parameters.ts';
import { isContainerType } from './containers.ts';
import { type Declaration, type DeclaredCatalog, UnsupportedValue } from './declaration.ts';
import { formatReference } from './reference.ts';
import type { BuiltInType } from './written/item.ts';

const COMMON: ParameterTable = METAPARAMETERS;

/** Checks every declaration against its provider's schema. */
export function validate(
  catalog: DeclaredCatalog,
  providers: readonly Provider[],
  skipUnsupported: boolean,
  problems: Problem[],
): Resource[] {
  const byType = new Map(providers.map((provider) => [provider.type, provider]));
  let holders: Set<string> | undefined;
  const holdsSomething = (ref: string): boolean => {
    holders ??= new Set(
      catalog.edges.flatMap((edge) => (edge.kind === 'contains' ? formatReference(edge.source) : [])),
    );
    return holders.has(ref);
  };

  const resources = catalog.resources.map((declaration, index) => {
    const { type, title, role, tags, place } = declaration;
    const ref = formatReference(declaration);
    const provider = role === 'container' ? undefined : byType.get(type);
    const container =
      !provider &&
      (role === 'container' ||
        isContainerType(type) ||
        (role !== 'native' && (type.includes('::') || holdsSomething(ref))));
    const meant = catalog.fromPuppet ? provider?.validation?.fromPuppet?.(declaration.parameters) : undefined;
    const isTranslated = meant !== undefined && meant !== declaration.parameters;
    const { params, meta, sensitive, issues } = readParameters(
      isTranslated ? { ...declaration, parameters: meant } : declaration,
      provider,
    );
    if (provider) checkTitle(title, params, provider, issues);
    const name = nameOf(title, params, provider);
    const resource: Resource = {
      index,
      type,
      title,
      ref,
      name,
      params,
      meta,
      sensitive,
      tags,
      place,
      provider,
      container,
      unsupported: undefined,
    };
    if (provider) {
      const further = issues.length === 0 ? provider.validation?.check?.(resource) : undefined;
      if (further?.length) issues.push(...further);
    } else if (!container) {
      const likely = providers.find(({ naming }) => naming?.mistakenFor?.includes(type));
      issues.push({
        message: `the type ${type} is not supported`,
        hint: likely
          ? `did you mean '${likely.type.toLowerCase()}'?`
          : (didYouMean(type, byType.keys()) ?? 'if it is your own, load it with --plugin;'),
        unsupported: true,
      });
    }
    if (issues.length === 0) return resource;

    const unsupported = issues.filter((issue) => issue.unsupported);
    if (unsupported.length > 0) resource.unsupported = unsupported.map((issue) => issue.message).join('; ');
    for (const { message, parameter, hint, unsupported: skippable } of issues) {
      if (skippable && skipUnsupported) continue;
      const location = place.locate(parameter);
      const advice = skippable
        ? [hint, '--skip-unsupported skips it and what depends on it'].filter(Boolean).join(' ')
        : hint;
      if (sensitive.length > 0 || provider?.validation?.editsLines) location.text = undefined;
      problems.push({ severity: 'error', resource: ref, location, message, hint: advice });
    }
    return resource;
  });
  parsed.clear();
  return resources;
}

interface Read {
  params: Mapping;
  meta: Mapping;
  sensitive: readonly string[];
  issues: ValidationIssue[];
}

function readParameters(
  declaration: Pick<Declaration, 'parameters' | 'sensitive'>,
  provider: Provider | undefined,
): Read {
  const read: Read = { params: {}, meta: {}, sensitive: declaration.sensitive, issues: [] };
  for (const name in declaration.parameters) {
    const value = declaration.parameters[name];
    if (value === null || value === undefined) continue;
    const own = provider && Object.hasOwn(provider.parameters, name) ? provider.parameters[name] : undefined;
    const parameter = own ?? (Object.hasOwn(COMMON, name) ? COMMON[name] : undefined);
    if (!parameter) {
      // A container's own parameters were used up when it was expanded.
      if (provider) read.issues.push(unknownParameter(name, provider));
      continue;
    }
    const isSecret = parameter.secret || (parameter.secretsIn && parameter.secretsIn(String(value)).length > 0);
    if (isSecret && !read.sensitive.includes(name)) read.sensitive = [...read.sensitive, name];
    if (value instanceof UnsupportedValue) {
      read.issues.push({
        message: `'${name}' is ${value.description}, which is not supported`,
        parameter: name,
        unsupported: true,
      });
      continue;
    }
    if (typeof value === 'string' && parameter.plain?.test(value)) {
      (own ? read.params : read.meta)[name] = value;
      continue;
    }
    const result = parse(parameter, value);
    if (result.success) (own ? read.params : read.meta)[name] = result.output;
    else {
      const isHidden =
        read.sensitive.includes(name) || (provider?.validation?.editsLines === true && typeof value === 'object');
      read.issues.push(invalidValue(name, parameter, result.issues[0], isHidden));
    }
  }
  return read;
}

type Result = v.SafeParseResult<Parameter['schema']>;
const parsed = new Map<Parameter, Map<unknown, Result>>();
const MOST_REMEMBERED = 64;

/** Resources mostly repeat a few owners, modes and so on, so the first answers for each parameter are kept while a catalog loads. */
function parse(parameter: Parameter, value: unknown): Result {
  const known = parsed.get(parameter)?.get(value);
  if (known) return known;
  let result = v.safeParse(parameter.schema, value, { abortEarly: true });
  const second = result.success ? undefined : v.safeParse(parameter.schema, unwrapped(value), { abortEarly: true });
  if (second?.success) result = second;
  const answers = getOrCompute(parsed, parameter, () => new Map());
  if (answers.size < MOST_REMEMBERED && typeof value !== 'object') answers.set(value, result);
  return result;
}

/** Puppet takes a list of one for its item, and text from a file or a heredoc with the newline at its end. */
function unwrapped(value: unknown): unknown {
  if (!Array.isArray(value)) return typeof value === 'string' ? value.replace(/\r?\n$/, '') : value;
  return value.length === 1 ? unwrapped(value[0]) : value.map(unwrapped);
}

function unknownParameter(name: string, provider: Provider): ValidationIssue {
  const hint = didYouMean(name, [...Object.keys(provider.parameters), ...Object.keys(COMMON)]);
  return { message: `the parameter '${name}' is unknown or not supported`, parameter: name, hint, unsupported: true };
}

function invalidValue(
  name: string,
  parameter: Parameter,
  issue: v.BaseIssue<unknown>,
  secret: boolean,
): ValidationIssue {
  const shown = secret ? '' : ` is ${(JSON.stringify(issue.input) ?? 'empty').slice(0, 80)}, but`;
  const unsupported = issue.message.startsWith(UNSUPPORTED);
  const cause = unsupported ? `${secret ? '' : 'that '}${issue.message.slice(UNSUPPORTED.length)}` : issue.message;
  const hint =
    !secret && typeof issue.input === 'string' ? didYouMean(issue.input, parameter.choices ?? []) : undefined;
  return { message: `'${name}'${shown} ${cause}`, parameter: name, hint, unsupported };
}

function nameParameterOf(provider: Provider): string | null {
  return provider.naming?.parameter === undefined ? 'name' : provider.naming.parameter;
}

function nameOf(title: string, params: Mapping, provider: Provider | undefined): string {
  const parameter = provider && nameParameterOf(provider);
  const given = parameter ? params[parameter] : undefined;
  const name = typeof given === 'string' ? given : title;
  return provider?.naming?.normalize?.(name) ?? name;
}

/** A title that stands in for the name must pass the name's checks. */
function checkTitle(title: string, params: Mapping, provider: Provider, issues: ValidationIssue[]): void {
  const name = nameParameterOf(provider);
  const parameter = name === null || name in params ? undefined : provider.parameters[name];
  if (name === null || !parameter || parameter.plain?.test(title)) return;
  const result = parse(parameter, title);
  if (!result.success) issues.push({ message: `the title, which stands for '${name}', ${result.issues[0].message}` });
  else if (result.output !== title) params[name] = result.output;
}

/** What a written catalog's expansion may know of each type. */
export function builtInTypes(providers: readonly Provider[]): Map<string, BuiltInType> {
  const describe = (provider: Provider): BuiltInType => {
    const parameterNames = Object.keys(provider.parameters);
    const paramsOf = (parameters: Mapping): Mapping => readParameters({ parameters, sensitive: [] }, provider).params;
    return {
      parameterNames,
      localPaths: parameterNames.filter((name) => provider.parameters[name]?.localPath),
      normalizeName: (name) => provider.naming?.normalize?.(name) ?? name,
      identify(title, parameters) {
        const name = nameOf(title, parameters, provider);
        return { name, identity: provider.naming?.identity?.({ name, params: paramsOf(parameters) }) ?? name };
      },
      canonical(parameters) {
        const { params, meta } = readParameters({ parameters, sensitive: [] }, provider);
        return { ...parameters, ...params, ...meta, [nameParameterOf(provider) ?? 'name']: null };
      },
    };
  };
  return new Map(providers.map((provider) => [provider.type, describe(provider)]));
}
