// Taking back a start or a stop, and repeating a refresh.
import { Failure, type Host, type Plan, type PlanContext, type RunCommand, type Undo } from '../../src/sdk/index.ts';
import { presentActivityOf } from './activity.ts';
import { confirmStarted, confirmStopped } from './confirm.ts';
import { isUnitGone } from './enablement.ts';
import { actionsTo, canStart, canStop, explained, hasProgram, type Verb } from './jobs.ts';
import { type Daemon, refreshVerbOf, usesSystemd } from './schema.ts';
import { type Activity, daemonReload, resetFailed, runsSystemd } from './systemd.ts';
import { takeBackLinking, takeBackMasking } from './undo-links.ts';
import type { Job, ServiceRecord } from './undo-record.ts';
import { holdsUnits } from './unit-files.ts';

const toBe = (ensure: 'running' | 'stopped', daemon: Daemon): Daemon => ({
  ...daemon,
  params: { ...daemon.params, ensure },
});

const isSystemdJob = (daemon: Daemon): boolean => usesSystemd(daemon) && daemon.params.start === undefined;

async function isGone({ daemon, hadUnitFile, hadProgram }: Job, host: Host): Promise<boolean> {
  if (hadProgram && !hasProgram(daemon, host)) return true;
  return (hadUnitFile || isSystemdJob(daemon)) && (await isUnitGone(daemon.name, hadUnitFile, host));
}

async function* stop(daemon: Daemon, { host }: PlanContext): Plan {
  const from = await presentActivityOf(daemon, host);
  if (from === 'stopped') return;
  if (!canStop(daemon))
    throw new Failure("it goes on running, because it has no 'stop' command", { hint: 'stop it yourself' });
  const actions = await actionsTo('stop', 'stop', daemon, host);
  yield { what: 'ensure', from, to: 'stopped', actions, verify: () => confirmStopped(daemon, host) };
}

/** A service that the run's config has killed cannot be reloaded, and its own `restart` may be no more than a signal. */
function verbsToRefresh(daemon: Daemon, activity: Activity): Verb[] {
  if (activity === 'running') return [refreshVerbOf(daemon)];
  if (!canStart(daemon)) return ['restart'];
  return activity === 'stopped' ? ['start'] : ['stop', 'start'];
}

async function* runAgain(job: Job, { host, note }: PlanContext): Plan {
  const daemon = toBe('running', job.daemon);
  if (await isGone(job, host)) return note('it is not started, because its unit or its program has gone');
  const from = await presentActivityOf(daemon, host);
  const isRefresh = job.did === 'refresh';
  if (!isRefresh && from === 'running') return;
  const verbs: Verb[] = isRefresh ? verbsToRefresh(daemon, from) : ['start'];
  const actions: RunCommand[] = [];
  for (const verb of verbs) {
    if (isSystemdJob(daemon) && (verb === 'start' || verb === 'restart')) actions.push(resetFailed(daemon.name));
    actions.push(...(await actionsTo(verb, isRefresh ? 'refresh' : 'start', daemon, host)));
  }
  const change = isRefresh ? { what: 'refresh', detail: verbs.at(-1) } : { what: 'ensure', from, to: 'running' };
  yield* explained({ ...change, actions, verify: () => confirmStarted(daemon, host) }, daemon, host);
}

export const undoServices: Undo = {
  async *takeBack(stored, { records }, context) {
    const record = stored as ServiceRecord;
    if ('isRuntime' in record) return yield* takeBackMasking(record, context.host);
    if ('links' in record) return yield* takeBackLinking(record, context.host);
    // The first job tells how the run found it. A later start may only have revived what a refresh had killed.
    const first = (records as ServiceRecord[]).find(
      (each) => 'daemon' in each && each.daemon.name === record.daemon.name,
    );
    if (record.did === 'start' && first?.did !== 'refresh') yield* stop(toBe('stopped', record.daemon), context);
    else if (record.did !== 'start' && first?.did !== 'start') yield* runAgain(record, context);
  },

  *finish(restored, { host }) {
    if (runsSystemd(host) && holdsUnits(restored, host))
      yield { what: 'systemd', detail: 'daemon-reload, for the earlier unit files', actions: [daemonReload()] };
  },
};
