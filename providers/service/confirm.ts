// Asks afterwards whether a start or a stop had its effect. A command's exit status does not tell.
// The command has run, so these failures are partial ones, which hold back no revocation.
import { type Host, NotDone, type PlanContext } from '../../src/sdk/index.ts';
import { isAskedOfSystemd, presentActivityOf } from './activity.ts';
import type { Daemon, Service } from './schema.ts';
import { type Activity, propertiesOf } from './systemd.ts';

/** A start returns once the program is launched, which is before that has read its config. */
const SETTLE_MS = 500;
const LONGEST_WATCH_MS = 10_000;
const POLL_MS = 200;

const timeoutOf = ({ params }: Daemon): number => params.timeout ?? 10;

/** Asks until the answer is final or the service's time is up, and returns the last answer. */
async function awaitActivity(
  resource: Daemon,
  isFinal: (activity: Activity) => boolean | Promise<boolean>,
  host: Host,
): Promise<Activity> {
  const deadline = performance.now() + timeoutOf(resource) * 1000;
  for (;;) {
    const activity = await presentActivityOf(resource, host);
    if ((await isFinal(activity)) || performance.now() >= deadline) return activity;
    await host.pause(POLL_MS);
  }
}

function doubtAbout(resource: Daemon): string {
  const { status, pattern, binary } = resource.params;
  if (isAskedOfSystemd(resource)) return 'see what systemctl says of it';
  if (status !== undefined) return "check that 'status' tells the truth";
  if (pattern !== undefined) return "check that 'pattern' tells the truth";
  return `give a 'pattern' if its ${binary === undefined ? 'name' : "'binary'"} does not find its process`;
}

function notInTime(resource: Daemon, verb: 'start' | 'stop'): NotDone {
  const state = verb === 'start' ? 'is not running' : 'still runs';
  return new NotDone(`it ${state} ${timeoutOf(resource)} s after its ${verb}`, {
    hint: `raise 'timeout' if it needs longer, or ${doubtAbout(resource)}`,
  });
}

/** A catalog's own command may return before the restart that it has asked for, as `systemctl --no-block` does. */
const mayNotBlock = ({ params }: Daemon): boolean => (params.start ?? params.restart ?? params.reload) !== undefined;

const detailsOf = ({ name }: Daemon, host: Host) =>
  propertiesOf(
    name,
    ['ActiveState', 'SubState', 'Type', 'RemainAfterExit', 'ConditionResult', 'ConditionTimestamp', 'InvocationID'],
    host,
  );

type Details = Awaited<ReturnType<typeof detailsOf>>;

/** Without RemainAfterExit, such a unit is inactive once it has done its work. One that failed is `failed`. */
const isFinishedJob = ({ Type, RemainAfterExit, ActiveState }: Details): boolean =>
  Type === 'oneshot' && RemainAfterExit !== 'yes' && ActiveState === 'inactive';

/** A unit whose conditions were never tested says `no` too, as does one that systemd has unloaded since. */
const wasSkipped = ({ ActiveState, ConditionResult, ConditionTimestamp }: Details): boolean =>
  ActiveState === 'inactive' && ConditionResult === 'no' && /\d/.test(ConditionTimestamp ?? '');

const awaitsRestart = ({ SubState }: Details): boolean => SubState?.startsWith('auto-restart') === true;

async function confirmUnitStarted(resource: Daemon, host: Host, settleMs: number): Promise<void> {
  const first = await detailsOf(resource, host);
  if (wasSkipped(first)) {
    throw new NotDone('systemd did not start it, because a condition of its unit is not met', {
      hint: "meet the unit's Condition lines, or leave 'ensure' out on this host",
    });
  }
  await host.pause(settleMs);
  let last = first;
  const isFinal = async (activity: Activity): Promise<boolean> => {
    last = await detailsOf(resource, host);
    return activity !== 'starting' || awaitsRestart(last);
  };
  const activity = await awaitActivity(resource, isFinal, host);
  if (isFinishedJob(last)) return;
  const isAnother = first.InvocationID && last.InvocationID && first.InvocationID !== last.InvocationID;
  if ((isAnother && !mayNotBlock(resource)) || awaitsRestart(last))
    throw new NotDone('it died right after its start, and systemd restarts it');
  if (activity === 'starting') throw notInTime(resource, 'start');
  if (activity === 'running') return;
  const hint = last.ActiveState === 'inactive' ? 'its program ended, or a condition of its unit is not met' : undefined;
  throw new NotDone(`its state is ${last.ActiveState ?? activity} right after its start`, { hint });
}

/** `diedWithinMs` is for one that has been started before in this run. It must now last for longer than it did then. */
export async function confirmStarted(resource: Daemon, host: Host, diedWithinMs = 0): Promise<void> {
  const settleMs = SETTLE_MS + Math.min(diedWithinMs, LONGEST_WATCH_MS);
  if (isAskedOfSystemd(resource)) return confirmUnitStarted(resource, host, settleMs);
  await host.pause(settleMs);
  if ((await awaitActivity(resource, (activity) => activity === 'running', host)) !== 'running')
    throw notInTime(resource, 'start');
}

export async function confirmStopped(resource: Daemon, host: Host): Promise<void> {
  if ((await awaitActivity(resource, (activity) => activity === 'stopped', host)) !== 'stopped')
    throw notInTime(resource, 'stop');
}

/** Whether it is a oneshot unit that this run has started already, which the final look must not repeat. */
export async function hasRunToItsEnd(resource: Service, context: PlanContext): Promise<boolean> {
  const isSecondLook = context.outcomeOf(resource) === 'applied';
  return isSecondLook && isAskedOfSystemd(resource) && isFinishedJob(await detailsOf(resource, context.host));
}
