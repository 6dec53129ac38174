import type { Logins, ProviderTable } from '../sdk/contract.ts';

export function loginsOf(providers: ProviderTable): Logins | undefined {
  return providers.all().find(({ logins }) => logins)?.logins;
}
