// Whether a service runs: by its status command, by its processes, or as systemd says.
import { type Host, Missing, type PlanContext } from '../../src/sdk/index.ts';
import { catalogCommand, programOf } from '../shared/commands/command-line.ts';
import { guardStatus } from '../shared/commands/guard.ts';
import { indexesMatching } from '../shared/ruby-regexp.ts';
import { type Daemon, type Service, usesSystemd } from './schema.ts';
import { surveyed } from './survey.ts';
import { type Activity, activityOfUnit } from './systemd.ts';

export const isAskedOfSystemd = (resource: Daemon): boolean =>
  usesSystemd(resource) && resource.params.status === undefined && resource.params.hasstatus !== false;

export function processesOf({ name, params }: Daemon, host: Host): number[] {
  // Whoever started this run may well have the name on its command line.
  const others = host.processes().filter(({ pid }) => pid !== host.agent.parentPid());
  const commandLines = others.map(({ argv }) => argv.join(' '));
  return indexesMatching(params.pattern ?? params.binary ?? name, commandLines).flatMap(
    (index) => others[index]?.pid ?? [],
  );
}

const byProcesses = (resource: Daemon, host: Host): Activity =>
  processesOf(resource, host).length > 0 ? 'running' : 'stopped';

/** For a service that is to be stopped. Its status command may have gone with its package, while the daemon lives on. */
async function withoutStatus(resource: Daemon, error: Missing, host: Host): Promise<Activity> {
  const { pattern, binary, stop } = resource.params;
  if (pattern !== undefined || binary !== undefined) return byProcesses(resource, host);
  if (usesSystemd(resource) && stop === undefined) return activityOfUnit(resource.name, host);
  // The name is only a guess at the daemon's command line: too weak to stop anything by, or to be the only evidence.
  const isRemoved = stop === undefined || !host.which(programOf(stop));
  if (isRemoved && byProcesses(resource, host) === 'stopped') return 'stopped';
  const hint = "it may still run; mend 'status', or give a 'pattern' that finds its process";
  throw new Missing(error.message, { ...error.details, hint });
}

/** Asks the host anew. */
export async function presentActivityOf(resource: Daemon, host: Host): Promise<Activity> {
  const { status, ensure } = resource.params;
  if (isAskedOfSystemd(resource)) return activityOfUnit(resource.name, host);
  if (status === undefined) return byProcesses(resource, host);
  try {
    return (await guardStatus(catalogCommand(resource, status), host)) === 0 ? 'running' : 'stopped';
  } catch (error) {
    if (ensure !== 'stopped' || !(error instanceof Missing)) throw error;
    return withoutStatus(resource, error, host);
  }
}

/** May use an answer that systemd gave since the host last changed. */
export async function activityOf(resource: Service, context: PlanContext): Promise<Activity> {
  if (!isAskedOfSystemd(resource)) return presentActivityOf(resource, context.host);
  return activityOfUnit(resource.name, context.host, await surveyed('is-active', resource, context));
}
