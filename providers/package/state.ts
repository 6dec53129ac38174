// What a declared package is now, or will be once a dry run's steps are taken.
import type { Effect, ReadContext } from '../../src/sdk/index.ts';
import type { Installed, Package } from './backend.ts';
import { backendOf } from './backends.ts';
import { identityOfPackage, type Named } from './schema.ts';

export const keyOf = (resource: Named): string => `package ${identityOfPackage(resource)}`;
export const becomes = (resource: Package, value: Installed): Effect => ({
  kind: 'assume',
  key: keyOf(resource),
  value,
});

export function stateOf(resource: Named, context: ReadContext): Installed {
  const predicted = context.host.assumed(keyOf(resource)) as Installed | undefined;
  return predicted ?? backendOf(resource.params, context).stateOf(resource, context);
}
