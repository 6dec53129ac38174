import { Failure } from '../common/problem.ts';
import type { Providers } from '../sdk/providers.ts';
import { providerFrom } from '../sdk/simple/provider.ts';
import { isContainerType } from './containers.ts';

/** The providers, with one more for each definition. Throws if one is unsound, or takes a name that is in use. */
export function withDefinitions(providers: Providers, definitions: readonly unknown[]): Providers {
  let all = providers;
  for (const provider of definitions.flat().map(providerFrom)) {
    if (isContainerType(provider.type) || (all.has(provider.type) && !all.find(provider.type)?.yieldsName))
      throw new Failure(`there is a type ${provider.type.toLowerCase()} already`);
    all = all.with(provider);
  }
  return all;
}
