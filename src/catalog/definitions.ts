import { Failure } from '../common/problem.ts';
import type { Provider } from '../sdk/contract.ts';
import { providerFrom } from '../sdk/simple/provider.ts';
import { isContainerType } from './containers.ts';

/** The providers, with one more for each definition. Throws if one is unsound, or takes a name that is in use. */
export function withDefinitions(providers: readonly Provider[], definitions: readonly unknown[]): readonly Provider[] {
  const all = [...providers];
  for (const provider of definitions.flat().map(providerFrom)) {
    if (isContainerType(provider.type) || all.some(({ type }) => type === provider.type))
      throw new Failure(`there is a type ${provider.type.toLowerCase()} already`);
    all.push(provider);
  }
  return all;
}
