import type { Logins, ProviderTable } from '../sdk/contract.ts';

/** This loads types, so an unchanged run does not ask. */
export function loginsOf(providers: ProviderTable): Logins | undefined {
  const type = providers.types.find((each) => providers.find(each)?.logins);
  return type === undefined ? undefined : providers.find(type)?.logins;
}
