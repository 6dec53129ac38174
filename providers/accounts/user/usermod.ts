import { type Account, type Change, type Effect, type RunCommand, run } from '../../../src/sdk/index.ts';
import { shadowTool } from '../shadow-tools.ts';

/** Moving or re-owning a large home takes a while. */
const USERMOD_SECONDS = 3600;

export const NO_LOGIN = /\/(nologin|false)$/;

/** Each is also the name of usermod's option. */
export type Field = 'home' | 'uid' | 'gid' | 'comment' | 'shell';

export function fieldChange(field: Field, before: Account, after: Account, action: RunCommand): Change {
  return { what: field, from: String(before[field]) || 'none', to: String(after[field]) || 'none', actions: [action] };
}

export function usermod(field: Field, after: Account, options: string[] = [], effects: Effect[] = []): RunCommand {
  const argv = ['usermod', `--${field}`, String(after[field]), ...options, '--', after.name];
  const command = { ...shadowTool(argv), label: argv.join(' '), timeoutSeconds: USERMOD_SECONDS };
  const urgent = field === 'shell' && NO_LOGIN.test(after.shell);
  const access = urgent ? 'closes' : field === 'comment' ? undefined : 'changes';
  return { ...run(command, [...effects, { kind: 'account', name: after.name, account: after }]), urgent, access };
}
