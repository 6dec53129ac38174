// Deferred function calls. They are made in a dry run too.
import type { Declaration } from '../../catalog/declaration.ts';
import { formatReference } from '../../catalog/reference.ts';
import { decodeRichData, encodedParameter, secretsIn } from '../../catalog/rich-data.ts';
import { isMapping, unique } from '../../common/collections.ts';
import { Failure, Interrupted } from '../../common/problem.ts';
import type { Answer, Bridge } from './bridge.ts';
import { Scrubber } from './secrets.ts';

/** The names of the functions that an encoded value calls. */
function functionsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(functionsIn);
  if (!isMapping(value)) return [];
  return [...(value.__ptype === 'Deferred' ? [String(value.name)] : []), ...Object.values(value).flatMap(functionsIn)];
}

export function functionsCalledBy({ encoded }: Declaration): string[] {
  return unique(Object.values(encoded ?? {}).flatMap(functionsIn));
}

/** The parameters that still hold a call. */
export function deferredParameters({ encoded }: Declaration): string[] {
  return Object.keys(encoded ?? {}).filter((name) => functionsIn(encoded?.[name]).length > 0);
}

export function lookUpFunctions(
  declarations: Declaration[],
  types: string[],
  bridge: Bridge,
): Promise<Answer<'functions'>> {
  // A name with `$` reads a variable.
  const names = unique(declarations.flatMap(functionsCalledBy)).filter((name) => !name.startsWith('$'));
  return bridge.ask('functions', { activity: 'loading functions', fields: { names, types: unique(types) } });
}

/** A copy that `resolveDeferred` can fill in while the original stays as it is. */
export function copyOf(declaration: Declaration): Declaration {
  return { ...declaration, parameters: { ...declaration.parameters } };
}

/** Puts the results in the declaration. Throws if a function fails; its parameter then stays unsupported. */
export async function resolveDeferred(
  declaration: Declaration,
  names: string[],
  bridge: Bridge,
  noop: boolean,
): Promise<void> {
  for (const name of names) {
    const call = declaration.encoded?.[name];
    const [outermost] = functionsIn(call);
    if (outermost === undefined) continue;
    const secrets = secretsIn(call);
    const activity = `calling ${outermost} for ${formatReference(declaration)}`;
    try {
      const { value } = await bridge.ask('resolve', {
        activity,
        fields: { value: encodedParameter(declaration, name), noop },
      });
      const result = { [name]: value };
      const { sensitive, encoded } = decodeRichData(result, undefined);
      declaration.parameters[name] = result[name];
      declaration.encoded = { ...declaration.encoded, [name]: encoded?.[name] ?? value };
      // A result that is worked out from a secret is a secret too.
      if (sensitive.length + secrets.length > 0) declaration.sensitive = unique([...declaration.sensitive, name]);
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      const failure = new Failure(
        `the function '${outermost}' gave no value for '${name}': ${error.message}`,
        error.details,
      );
      throw new Scrubber(secrets).error(failure);
    }
  }
}
