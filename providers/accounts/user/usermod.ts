import { type Account, type Change, type Effect, type RunCommand, run } from '../../../src/sdk/index.ts';
import { shadowTool } from '../shadow-tools.ts';
import { accountReversal, type FieldSet } from '../undo/record.ts';

/** Moving or re-owning a large home takes a while. */
const USERMOD_SECONDS = 3600;

export const NO_LOGIN = /\/(nologin|false)$/;

/** Each is also the name of usermod's option. */
export type Field = FieldSet['field'];

export function fieldChange(
  field: Field,
  before: Account,
  after: Account,
  action: RunCommand,
  details: Pick<FieldSet, 'movesHome' | 'sharesId' | 'hadNewGid'> = {},
): Change {
  const [from, to] = [before[field], after[field]];
  const reversal = accountReversal({ did: 'set field', name: before.name, field, from, to, ...details });
  // usermod changes the account first, and may then fail over its files.
  const undo = { ...reversal, evenIfFailed: details.movesHome || field === 'uid' || field === 'gid' };
  return { what: field, from: String(from) || 'none', to: String(to) || 'none', actions: [{ ...action, undo }] };
}

/** `fieldChange` gives it its reversal. */
export function usermod(field: Field, after: Account, options: string[] = [], effects: Effect[] = []): RunCommand {
  const argv = ['usermod', `--${field}`, String(after[field]), ...options, '--', after.name];
  const command = { ...shadowTool(argv), label: argv.join(' '), timeoutSeconds: USERMOD_SECONDS };
  const urgent = field === 'shell' && NO_LOGIN.test(after.shell);
  const access = urgent ? 'closes' : field === 'comment' ? undefined : 'changes';
  return {
    ...run(command, [...effects, { kind: 'account', name: after.name, account: after }]),
    urgent,
    access,
    undo: false,
  };
}
