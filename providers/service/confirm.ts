// Asks afterwards whether a start or a stop had its effect. A command's exit status does not tell.
import { Failure, type Host, type PlanContext } from '../../src/sdk/index.ts';
import { isAskedOfSystemd, presentActivityOf } from './activity.ts';
import type { Service } from './schema.ts';
import { type Activity, propertiesOf } from './systemd.ts';

/** A start returns once the program is launched, which is before that has read its config. */
const SETTLE_MS = 500;
const POLL_MS = 200;

const timeoutOf = ({ params }: Service): number => params.timeout ?? 10;

/** Asks until the answer is final or the service's time is up, and returns the last answer. */
async function awaitActivity(
  resource: Service,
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

function notInTime(resource: Service, verb: 'start' | 'stop'): Failure {
  const witness = resource.params.status === undefined ? "'pattern'" : "'status'";
  const doubt = isAskedOfSystemd(resource) ? 'see what systemctl says of it' : `check that ${witness} tells the truth`;
  const state = verb === 'start' ? 'is not running' : 'still runs';
  return new Failure(`it ${state} ${timeoutOf(resource)} s after its ${verb}`, {
    hint: `raise 'timeout' if it needs longer, or ${doubt}`,
  });
}

const detailsOf = ({ name }: Service, host: Host) =>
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

async function confirmUnitStarted(resource: Service, host: Host): Promise<void> {
  const first = await detailsOf(resource, host);
  if (wasSkipped(first)) {
    throw new Failure('systemd did not start it, because a condition of its unit is not met', {
      hint: "meet the unit's Condition lines, or leave 'ensure' out on this host",
    });
  }
  await host.pause(SETTLE_MS);
  let last = first;
  const isFinal = async (activity: Activity): Promise<boolean> => {
    last = await detailsOf(resource, host);
    return activity !== 'starting' || awaitsRestart(last);
  };
  const activity = await awaitActivity(resource, isFinal, host);
  if (isFinishedJob(last)) return;
  const isAnother = first.InvocationID && last.InvocationID && first.InvocationID !== last.InvocationID;
  if (isAnother || awaitsRestart(last)) throw new Failure('it died right after its start, and systemd restarts it');
  if (activity === 'starting') throw notInTime(resource, 'start');
  if (activity === 'running') return;
  const hint = last.ActiveState === 'inactive' ? 'its program ended, or a condition of its unit is not met' : undefined;
  throw new Failure(`it is ${last.ActiveState ?? activity} right after its start`, { hint });
}

export async function confirmStarted(resource: Service, host: Host): Promise<void> {
  if (isAskedOfSystemd(resource)) return confirmUnitStarted(resource, host);
  await host.pause(SETTLE_MS);
  if ((await awaitActivity(resource, (activity) => activity === 'running', host)) !== 'running')
    throw notInTime(resource, 'start');
}

export async function confirmStopped(resource: Service, host: Host): Promise<void> {
  if ((await awaitActivity(resource, (activity) => activity === 'stopped', host)) !== 'stopped')
    throw notInTime(resource, 'stop');
}

/** Whether it is a oneshot unit that this run has started already, which the final look must not repeat. */
export async function hasRunToItsEnd(resource: Service, context: PlanContext): Promise<boolean> {
  const isSecondLook = context.outcomeOf(resource) === 'applied';
  return isSecondLook && isAskedOfSystemd(resource) && isFinishedJob(await detailsOf(resource, context.host));
}
