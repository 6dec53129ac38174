// A package's `environment`, which its scripts see.
import type { Action } from '../../src/sdk/index.ts';
import type { Package } from './backend.ts';

export function withEnvironment(action: Action, { params: { environment }, sensitive }: Package): Action {
  if (action.kind !== 'run' || !environment) return action;
  const { command } = action;
  const given = Object.fromEntries(
    environment.map((each) => [each.slice(0, each.indexOf('=')), each.slice(each.indexOf('=') + 1)]),
  );
  // A script prints a value without its name.
  const values = sensitive.includes('environment') ? Object.values(given).filter(Boolean) : [];
  const secrets = [...(command.secrets ?? []), ...values];
  return { ...action, command: { ...command, env: { ...command.env, ...given }, secrets } };
}
