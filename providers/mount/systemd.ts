// systemd makes units from fstab, and goes on using the old ones until it is reloaded.
import {
  type Action,
  Failure,
  type Host,
  type PlanContext,
  type Resource,
  run,
  type SyncPlan,
  textToBytes,
} from '../../src/sdk/index.ts';
import { mountReversal } from './undo-record.ts';

const RELOAD_OWED = 'fstab reload owed';

/** As sd_booted(3) tells. */
function runsSystemd({ files }: Host): boolean {
  return files.entry('/run/systemd/system') !== undefined;
}

/** To be done before fstab is written, so that a killed run's reload falls to the next. */
export function oweReload(host: Host, writer?: Resource): Action[] {
  return runsSystemd(host) ? [{ kind: 'remember', key: RELOAD_OWED, value: writer?.ref ?? true }] : [];
}

export function* reloadIfOwed(host: Host, resource?: Resource): SyncPlan {
  if (!host.recall(RELOAD_OWED)) return;
  const forget: Action = { kind: 'remember', key: RELOAD_OWED, value: undefined };
  if (!runsSystemd(host)) return yield { unreported: [forget] };
  const reload: Action = { ...run({ argv: ['systemctl', 'daemon-reload'] }), undo: false };
  yield { what: 'systemd', detail: 'daemon-reload, for the new fstab', actions: [reload, forget], resource };
}

/** It is reported on the mount that last wrote a line. On any other it would look like a repair of drift. */
export function reloadAtEnd({ catalog, host, outcomeOf }: PlanContext): SyncPlan {
  const ref = host.recall(RELOAD_OWED);
  const writer = catalog
    .all('Mount')
    .find((each) => each.ref === ref && ['applied', 'failed'].includes(outcomeOf(each)));
  return reloadIfOwed(host, writer);
}

/** For a new line that holds a secret. The units are open to all, whatever the mode of fstab. */
export function requireNoUnit(host: Host): void {
  if (!runsSystemd(host)) return;
  throw new Failure('its line holds a secret, which systemd would copy into a unit that every user can read', {
    hint: "keep the password in a file that an option such as 'credentials' names, and do not mark that option sensitive",
  });
}

export function hasTrigger(path: string, { mounts }: Host): boolean {
  return mounts.stackAt(path)?.some(({ type, source }) => type === 'autofs' && source.startsWith('systemd')) ?? false;
}

/** As `systemd-escape --path --suffix=automount` gives it. */
export function automountUnit(path: string): string {
  const bytes = textToBytes(path.slice(1)).toString('latin1');
  const escaped = bytes.replace(/^\.|[^\w:./]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return `${escaped.replaceAll('/', '-') || '-'}.automount`;
}

/** A trigger outlives its line, and would mount the share again. Call only when nothing is mounted over it. */
export function* stopTrigger(path: string, host: Host): SyncPlan {
  if (!hasTrigger(path, host)) return;
  const stop = run({ argv: ['systemctl', 'stop', '--', automountUnit(path)] }, [{ kind: 'unmounted', target: path }]);
  const undo = mountReversal({ did: 'stop trigger', path });
  yield { what: 'automount', from: 'waiting', to: 'stopped', actions: [{ ...stop, undo }] };
}

/** For an undo, which has put its line back. systemd must read that first. */
export function* startTrigger(path: string, host: Host): SyncPlan {
  yield { unreported: oweReload(host) };
  yield* reloadIfOwed(host);
  const mount = { target: path, source: 'systemd-1', type: 'autofs', options: ['rw'] };
  const start = run({ argv: ['systemctl', 'start', '--', automountUnit(path)] }, [{ kind: 'mounted', mount }]);
  const undo = mountReversal({ did: 'start trigger', path });
  yield { what: 'automount', from: 'stopped', to: 'waiting', actions: [{ ...start, undo }] };
}
