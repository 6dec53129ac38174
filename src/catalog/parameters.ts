// Reads a declaration's parameters by its provider's schema.
import * as v from 'valibot';
import { hasRawBytes, textToBytes } from '../common/bytes.ts';
import { getOrCompute, type Mapping, unique } from '../common/collections.ts';
import { Failure } from '../common/problem.ts';
import { didYouMean } from '../common/suggest.ts';
import type { ValidationIssue } from '../sdk/capabilities.ts';
import type { Provider, Resource } from '../sdk/contract.ts';
import { METAPARAMETERS } from '../sdk/metaparameters.ts';
import { type Parameter, type ParameterTable, UNSUPPORTED } from '../sdk/parameters.ts';
import { type Declaration, UnsupportedValue } from './declaration.ts';
import { decodeRichData } from './rich-data.ts';

const COMMON: ParameterTable = METAPARAMETERS;

/** For a value that another resource works out during the run. */
export function assignParameter(resource: Resource, name: string, encoded: unknown): void {
  const parameters = { [name]: encoded };
  const read = readParameters({ parameters, ...decodeRichData(parameters, undefined) }, resource.provider);
  if (read.issues[0]) throw new Failure(`it sets a parameter of ${resource.ref}, and ${read.issues[0].message}`);
  Object.assign(resource.params, read.params);
  resource.sensitive = unique([...resource.sensitive, ...read.sensitive]);
}

interface Read {
  params: Mapping;
  meta: Mapping;
  sensitive: readonly string[];
  issues: ValidationIssue[];
}

export function readParameters(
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
        needs: value.kind === 'call' ? 'function' : undefined,
      });
      continue;
    }
    // Content with raw bytes in it is binary. Other text keeps them as `bytesToText` spells them.
    const asBytes = typeof value === 'string' && hasRawBytes(value) ? parse(parameter, textToBytes(value)) : undefined;
    if (own && asBytes?.success) {
      read.params[name] = asBytes.output;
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

export function forgetParsed(): void {
  parsed.clear();
}

/**
 * Resources mostly repeat a few owners, modes and so on, so the first answers for each parameter are kept while a catalog
 * loads. So is the answer for a frozen list, which resources share.
 */
export function parse(parameter: Parameter, value: unknown): Result {
  const known = parsed.get(parameter)?.get(value);
  if (known) return known;
  let result = v.safeParse(parameter.schema, value, { abortEarly: true });
  const second = result.success ? undefined : v.safeParse(parameter.schema, unwrapped(value), { abortEarly: true });
  if (second?.success) result = second;
  const answers = getOrCompute(parsed, parameter, () => new Map());
  if (typeof value === 'object' ? Object.isFrozen(value) : answers.size < MOST_REMEMBERED) answers.set(value, result);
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
  return {
    message: `'${name}'${shown} ${cause}`,
    parameter: name,
    hint,
    unsupported,
    needs: unsupported && name === 'provider' ? 'provider' : undefined,
  };
}
