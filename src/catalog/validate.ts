import { getOrCompute, type Mapping } from '../common/collections.ts';
import { Failure, type Problem } from '../common/problem.ts';
import { didYouMean } from '../common/suggest.ts';
import type { RubyNeed, ValidationIssue } from '../sdk/capabilities.ts';
import type { Provider, ReadContext, Resource } from '../sdk/contract.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import type { Providers } from '../sdk/providers.ts';
import { isContainerType } from './containers.ts';
import { type Declaration, type DeclaredCatalog, UnsupportedValue } from './declaration.ts';
import { leaveOut } from './left-out.ts';
import { forgetParsed, parse, readParameters } from './parameters.ts';
import { formatReference } from './reference.ts';
import type { BuiltInType, BuiltInTypes } from './written/item.ts';
import { hintToInclude } from './written/standard.ts';

interface ValidationOptions {
  skipUnsupported?: boolean;
  isOnlyCompared?: boolean;
  ruby?: unknown;
  settings?: ReadContext['settings'];
}

/** Checks every declaration against its provider's schema. */
export function validate(
  catalog: DeclaredCatalog,
  providers: Providers,
  { skipUnsupported, isOnlyCompared, ruby, settings = {} }: ValidationOptions,
  problems: Problem[],
): Resource[] {
  let holders: Set<string> | undefined;
  const holdsSomething = (ref: string): boolean => {
    holders ??= new Set(
      catalog.edges.flatMap((edge) => (edge.kind === 'contains' ? formatReference(edge.source) : [])),
    );
    return holders.has(ref);
  };

  const check = (declaration: Declaration, index: number): Resource => {
    const { type, title, role, tags, place } = declaration;
    const ref = formatReference(declaration);
    const known = role === 'container' ? undefined : providers.find(type);
    const provider = known?.yieldsName && role !== 'native' && holdsSomething(ref) ? undefined : known;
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
    const name = resourceNameOf(title, params, provider);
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
      viaRuby: undefined,
    };
    if (provider) {
      const further =
        issues.length === 0 ? provider.validation?.check?.(resource, settings, catalog.fromPuppet === true) : undefined;
      if (further?.length) issues.push(...further);
    } else if (!container) {
      const likely = providers.all().find(({ naming }) => naming?.mistakenFor?.includes(type));
      issues.push({
        message: `the type ${type} is not supported`,
        hint: likely
          ? `did you mean '${likely.type.toLowerCase()}'?`
          : ((catalog.fromPuppet ? undefined : hintToInclude(type)) ??
            didYouMean(type, providers.types) ??
            'if it is your own, load it with --plugin;'),
        unsupported: true,
        needs: 'type',
      });
    }
    if (declaration.uncollected) return leaveOut(resource, declaration.parameters, issues);
    if (issues.length === 0) return resource;

    if (provider?.standsIn) for (const issue of issues) leaveToModule(issue, catalog.fromPuppet === true);
    const unsupported = issues.filter((issue) => issue.unsupported);
    if (unsupported.length > 0) resource.unsupported = unsupported.map((issue) => issue.message).join('; ');
    resource.unread = unsupported.flatMap(({ parameter }) => parameter ?? []);
    if (ruby) resource.viaRuby = rubyNeedOf(issues);
    // Another provider has parameters and values of its own.
    const isForeign = ({ parameter = '' }: ValidationIssue): boolean =>
      resource.viaRuby === 'provider' && !Object.hasOwn(METAPARAMETERS, parameter);
    for (const issue of issues) {
      const { message, parameter, hint, unsupported: skippable, needs } = issue;
      if ((skippable && skipUnsupported) || (ruby && needs) || isForeign(issue)) continue;
      if (skippable && isOnlyCompared && !catalog.explain && !isLost(declaration.parameters[parameter ?? ''])) continue;
      const location = place.locate(parameter);
      const advice = skippable
        ? [
            hint,
            needs && "--ruby hands it to this host's Puppet library;",
            '--skip-unsupported skips it and what depends on it',
          ]
            .filter(Boolean)
            .join(' ')
        : hint;
      if (sensitive.length > 0 || provider?.validation?.editsLines) location.text = undefined;
      const severity = issue.isWarning ? 'warning' : 'error';
      const problem: Problem = { severity, resource: ref, location, message, hint: advice };
      if (issue.doomed)
        resource.doomed = [...(resource.doomed ?? []), { ...problem, location: { ...location, text: undefined } }];
      else problems.push(problem);
    }
    return resource;
  };
  const resources = catalog.resources.map((declaration, index) => {
    try {
      return check(declaration, index);
    } catch (error) {
      // Such as a plug-in's pattern that does not finish.
      if (!(error instanceof Failure)) throw error;
      const location = { ...declaration.place.locate(), text: undefined };
      throw new Failure(`${formatReference(declaration)}: ${error.message}`, { location, ...error.details });
    }
  });
  forgetParsed();
  return resources;
}

/** A compiled catalog may be meant for another version of the module, which alone can judge it. */
function leaveToModule(issue: ValidationIssue, fromPuppet: boolean): void {
  if (issue.needs || issue.doomed || issue.isWarning || !(issue.unsupported || fromPuppet)) return;
  if (!Object.hasOwn(METAPARAMETERS, issue.parameter ?? ''))
    Object.assign(issue, { unsupported: true, needs: 'provider' });
}

/** Two such values look the same, whatever they stood for. */
function isLost(value: unknown): boolean {
  return value instanceof UnsupportedValue && value.kind === 'lost';
}

/** Undefined if Ruby cannot help, or cannot help with all of it. */
function rubyNeedOf(issues: ValidationIssue[]): RubyNeed | undefined {
  const has = (need: RubyNeed): boolean => issues.some(({ needs }) => needs === need);
  const whole = (['type', 'provider', 'purge'] as const).find(has);
  return (
    whole ??
    (has('function') && issues.every(({ needs, unsupported }) => needs || !unsupported) ? 'function' : undefined)
  );
}

export function nameParameterOf(provider: Provider): string | null {
  return provider.naming?.parameter === undefined ? 'name' : provider.naming.parameter;
}

function resourceNameOf(title: string, params: Mapping, provider: Provider | undefined): string {
  const parameter = provider && nameParameterOf(provider);
  const given = parameter ? (params[parameter] ?? params.name) : undefined;
  const name = typeof given === 'string' ? given : title;
  return provider?.naming?.normalize?.(name) ?? name;
}

/** A title that stands in for the name must pass the name's checks. */
function checkTitle(title: string, params: Mapping, provider: Provider, issues: ValidationIssue[]): void {
  const name = nameParameterOf(provider);
  const parameter = name === null || name in params || 'name' in params ? undefined : provider.parameters[name];
  if (name === null || !parameter || parameter.plain?.test(title)) return;
  const result = parse(parameter, title);
  if (!result.success) issues.push({ message: `the title, which stands for '${name}', ${result.issues[0].message}` });
  else if (result.output !== title) params[name] = result.output;
}

/** What a written catalog's expansion may know of each type. */
export function builtInTypes(providers: Providers): BuiltInTypes {
  const describe = (provider: Provider): BuiltInType => {
    const parameterNames = Object.keys(provider.parameters);
    const paramsOf = (parameters: Mapping): Mapping => readParameters({ parameters, sensitive: [] }, provider).params;
    return {
      parameterNames,
      yieldsName: provider.yieldsName === true,
      localPaths: parameterNames.filter((name) => provider.parameters[name]?.localPath),
      normalizeName: (name) => provider.naming?.normalize?.(name) ?? name,
      identify(title, parameters) {
        const name = resourceNameOf(title, parameters, provider);
        return { name, identity: provider.naming?.identity?.({ name, params: paramsOf(parameters) }) ?? name };
      },
      canonical(parameters) {
        const { params, meta } = readParameters({ parameters, sensitive: [] }, provider);
        return { ...parameters, ...params, ...meta, name: null, [nameParameterOf(provider) ?? 'name']: null };
      },
    };
  };
  const described = new Map<Provider, BuiltInType>();
  return {
    names: providers.types,
    find(type) {
      const provider = providers.find(type);
      return provider && getOrCompute(described, provider, () => describe(provider));
    },
  };
}
