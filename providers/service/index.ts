import {
  type Action,
  afterEntry,
  type Change,
  Failure,
  type Host,
  type Plan,
  type PlanContext,
  type Provider,
  type Relation,
  run,
} from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { catalogCommand } from '../shared/commands/command-line.ts';
import { activityOf, processesOf } from './activity.ts';
import { confirmStarted, confirmStopped, hasRunToItsEnd } from './confirm.ts';
import { enablementOf, planEnablement, unmasking } from './enablement.ts';
import { parameters, type Service, usesSystemd } from './schema.ts';
import { surveyed } from './survey.ts';
import { activityOfUnit, journalOf, reloadIfStale, systemctl } from './systemd.ts';

const ENABLE = new Map([
  ['enabled', 'true'],
  ['disabled', 'false'],
  ['masked', 'mask'],
]);

function cannotEnable({ catalog, warn, notDone }: PlanContext): void {
  const message = "the provider 'base' cannot manage 'enable'";
  if (catalog.fromPuppet) warn('nothing in Puppet', message);
  else notDone(message, "leave 'enable' out, or give the service a systemd unit");
}

async function actionsTo(verb: 'start' | 'stop' | 'restart', resource: Service, host: Host): Promise<Action[]> {
  const { name, params } = resource;
  const line = params[verb] ?? (verb === 'start' && !usesSystemd(resource) ? params.binary : undefined);
  const reload =
    verb !== 'stop' && usesSystemd(resource) && host.which('systemctl') ? await reloadIfStale(name, host) : [];
  if (line !== undefined) return [...reload, run(catalogCommand(resource, line))];
  if (verb === 'restart' && (!usesSystemd(resource) || params.hasrestart === false || params.start !== undefined)) {
    return [...(await actionsTo('stop', resource, host)), ...(await actionsTo('start', resource, host))];
  }
  if (usesSystemd(resource)) return [...reload, systemctl(verb, name)];
  const pids = verb === 'stop' ? processesOf(resource, host).slice(0, 1) : [];
  if (pids.length === 0) throw new Failure(`it needs a '${verb}' command`);
  return [run({ argv: ['/bin/sh', '-c', 'kill "$1"', 'kill', ...pids.map(String)], label: `kill ${pids.join(' ')}` })];
}

async function* withJournal(change: Change, resource: Service, host: Host): Plan {
  try {
    yield change;
  } catch (error) {
    if (!(error instanceof Failure) || !usesSystemd(resource) || resource.sensitive.length > 0) throw error;
    const output = [error.details.output, await journalOf(resource.name, host)].filter(Boolean).join('\n');
    throw new Failure(error.message, { ...error.details, output: output || undefined });
  }
}

export const service: Provider<Service['params']> = {
  type: 'Service',
  summary:
    'A systemd unit, or a daemon with its own commands. A refresh restarts it if it runs and has not just been started. Changed units are reloaded first.',
  parameters,
  needsRoot: true,

  validation: {
    fromPuppet(given) {
      const set = p.withoutFalse(given, ['start', 'stop', 'restart', 'status', 'binary']);
      // Puppet asks systemd whatever these say. Where the catalog starts the daemon itself, systemd cannot know.
      return set.provider === 'base' || set.start !== undefined
        ? set
        : p.withoutFalse(set, ['hasstatus', 'hasrestart']);
    },
  },

  relations({ name }, { catalog }): Relation[] {
    return [name, `${name}.service`].flatMap((file) => afterEntry(`/etc/systemd/system/${file}`, catalog));
  },

  async *plan(resource, context) {
    const { name, params } = resource;
    const { host } = context;
    const { ensure, enable } = params;
    const from = ensure && (await activityOf(resource, context));
    const starts = ensure === 'running' && from !== 'running' && !(await hasRunToItsEnd(resource, context));
    if (ensure === 'stopped' && from !== 'stopped') {
      // One that will not stop must still be disabled.
      const verify = (): Promise<void> => confirmStopped(resource, host).catch(context.fail);
      yield { what: 'ensure', from, to: 'stopped', actions: await actionsTo('stop', resource, host), verify };
    }
    if (enable && !usesSystemd(resource)) cannotEnable(context);
    const asksSystemd = usesSystemd(resource) && (enable !== undefined || (starts && params.start === undefined));
    let current = asksSystemd
      ? await enablementOf(name, host, await surveyed('is-enabled', resource, context))
      : undefined;
    // A masked unit cannot be started, and disabling a unit takes its aliases away.
    const startsFirst = starts && (enable === 'mask' || (enable === 'false' && current?.unit !== name));
    if (current && !startsFirst) yield* planEnablement(resource, current, context);
    if (!starts) return;
    const unmask = current && enable !== 'true' ? unmasking(current, host) : [];
    const actions = [...unmask, ...(await actionsTo('start', resource, host))];
    const verify = (): Promise<void> => confirmStarted(resource, host);
    yield* withJournal({ what: 'ensure', from, to: 'running', actions, verify }, resource, host);
    if (current && unmask.length > 0) current = { ...current, state: 'disabled' };
    if (current && startsFirst) yield* planEnablement(resource, current, context);
  },

  async *refresh(resource, context, changes) {
    const { host } = context;
    // One that was already starting may have read its old config.
    const isFresh = changes.some(({ what, from }) => what === 'ensure' && from !== 'starting');
    if (resource.params.ensure === 'stopped' || isFresh) return;
    const wasStarting = changes.some(({ what }) => what === 'ensure');
    if (!wasStarting && (await activityOf(resource, context)) !== 'running') return;
    const actions = await actionsTo('restart', resource, host);
    const verify = (): Promise<void> => confirmStarted(resource, host);
    yield* withJournal({ what: 'refresh', detail: 'restart', actions, verify }, resource, host);
  },

  async describe(name, { host }) {
    const listing =
      name === undefined
        ? (await host.query({ argv: ['systemctl', 'list-unit-files', '--type=service', '--no-legend'] })).stdout
        : '';
    const described = [];
    for (const title of name === undefined ? (listing.match(/^[^\s@]+\.service/gm) ?? []) : [name]) {
      const enable = ENABLE.get((await enablementOf(title, host)).state);
      const running = (await activityOfUnit(title, host)) === 'running';
      described.push({
        title,
        parameters: {
          ensure: running ? 'running' : 'stopped',
          enable: running && enable === 'mask' ? undefined : enable,
        },
      });
    }
    return described;
  },
};
