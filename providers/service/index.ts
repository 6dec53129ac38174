import * as v from 'valibot';
import {
  type Action,
  afterEntry,
  type Change,
  Failure,
  type Host,
  Missing,
  type Plan,
  type PlanContext,
  type Provider,
  type Relation,
  type Resource,
  run,
} from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { catalogCommand, wordList } from '../shared/commands/command-line.ts';
import { guardSucceeds } from '../shared/commands/guard.ts';
import { indexesMatching, pattern } from '../shared/ruby-regexp.ts';
import { type Enablement, enablementOf, planEnablement, unmasking } from './enablement.ts';
import { surveyed } from './survey.ts';
import { isActive, journalOf, reloadIfStale, systemctl } from './systemd.ts';

const command = p.kind(
  'a command line, or a list of words',
  v.pipe(
    v.union([p.text('').schema, wordList], 'must be a command: text, or a list of words'),
    v.transform((value) => (Array.isArray(value) && value.length === 1 ? value.join() : value)),
  ),
);

const parameters = {
  // systemctl would expand a wildcard.
  name: p.matching('a unit name', /^[^\0\r\n*?[]+$/, 'must not be empty or hold a wildcard')('By default the title.'),
  ensure: p.choice(['running', 'stopped'], { true: 'running', false: 'stopped' })('Whether it runs now.'),
  enable: p.choice(['true', 'false', 'mask'])('Whether it starts at boot.'),
  provider: p.implementation(['systemd', 'base'])('`base` uses only the commands given here. Default: `systemd`.'),
  start: command('A command to start it with.'),
  stop: command('A command to stop it with.'),
  restart: command('A command to restart it with, on a refresh.'),
  status: command('A command that exits 0 if it runs. It runs in a dry run too.'),
  binary: p.text('For `base`: the daemon, which is run to start it and sought among the processes.'),
  pattern: pattern(
    'What to seek among the processes, where there is no status to ask for. Default: `binary`, or the name.',
  ),
  hasstatus: p.boolean('`false` seeks `pattern` instead of asking systemd.'),
  hasrestart: p.boolean('`false` restarts by stopping and starting.'),
  ...p.allIgnored(['path', 'control', 'manifest', 'flags', 'timeout', 'logonaccount', 'logonpassword']),
};

type Service = Resource<p.ParamsOf<typeof parameters>>;

const ENABLE = new Map([
  ['enabled', 'true'],
  ['disabled', 'false'],
  ['masked', 'mask'],
]);

const usesSystemd = ({ params }: Service): boolean => params.provider !== 'base';

function processesOf({ name, params }: Service, host: Host): number[] {
  // Whoever started this run may well have the name on its command line.
  const others = host.processes().filter(({ pid }) => pid !== host.agent.parentPid());
  const commandLines = others.map(({ argv }) => argv.join(' '));
  return indexesMatching(params.pattern ?? params.binary ?? name, commandLines).flatMap(
    (index) => others[index]?.pid ?? [],
  );
}

/** The units that are still to be applied, of those that `need` an answer. */
function unitsToCome(need: (params: Service['params']) => unknown, context: PlanContext): string[] {
  const toCome = (each: Service): boolean => context.outcomeOf(each) === 'pending' && context.willApply(each);
  const services = context.catalog.all<Service['params']>('Service');
  return services.flatMap((each) => (usesSystemd(each) && need(each.params) && toCome(each) ? each.name : []));
}

async function enablement(name: string, context: PlanContext): Promise<Enablement> {
  const others = (): string[] => unitsToCome(({ enable }) => enable, context);
  return enablementOf(name, context.host, await surveyed('is-enabled', name, others, context));
}

async function isRunning(resource: Service, context: PlanContext): Promise<boolean> {
  const { host, warn } = context;
  const { status, hasstatus, ensure } = resource.params;
  try {
    if (status !== undefined) return await guardSucceeds(catalogCommand(resource, status), host);
  } catch (error) {
    // Once a service has been stopped and its package removed, its status command is gone too.
    if (ensure !== 'stopped' || !(error instanceof Missing)) throw error;
    warn('unsorted', `it counts as stopped: ${error.message}`);
    return false;
  }
  if (!usesSystemd(resource) || hasstatus === false) return processesOf(resource, host).length > 0;
  const others = (): string[] => unitsToCome((params) => params.ensure && params.status === undefined, context);
  return isActive(resource.name, host, await surveyed('is-active', resource.name, others, context));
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
    const running = ensure && (await isRunning(resource, context));
    const starts = ensure === 'running' && !running;
    if (ensure === 'stopped' && running)
      yield { what: 'ensure', from: 'running', to: 'stopped', actions: await actionsTo('stop', resource, host) };
    if (enable && !usesSystemd(resource)) context.warn('unsorted', "the provider 'base' cannot manage 'enable'");
    const asksSystemd = usesSystemd(resource) && (enable !== undefined || (starts && params.start === undefined));
    let current = asksSystemd ? await enablement(name, context) : undefined;
    // A masked unit cannot be started, and disabling a unit takes its aliases away.
    const startsFirst = starts && (enable === 'mask' || (enable === 'false' && current?.unit !== name));
    if (current && !startsFirst) yield* planEnablement(name, enable, current, host);
    if (!starts) return;
    const unmask = current && enable !== 'true' ? unmasking(current, host) : [];
    const actions = [...unmask, ...(await actionsTo('start', resource, host))];
    yield* withJournal({ what: 'ensure', from: 'stopped', to: 'running', actions }, resource, host);
    if (current && unmask.length > 0) current = { ...current, state: 'disabled' };
    if (current && startsFirst) yield* planEnablement(name, enable, current, host);
  },

  async *refresh(resource, context, changes) {
    const { host } = context;
    if (resource.params.ensure === 'stopped' || changes.some(({ what }) => what === 'ensure')) return;
    if (!(await isRunning(resource, context))) return;
    const actions = await actionsTo('restart', resource, host);
    yield* withJournal({ what: 'refresh', detail: 'restart', actions }, resource, host);
  },

  async describe(name, { host }) {
    const listing =
      name === undefined
        ? (await host.query({ argv: ['systemctl', 'list-unit-files', '--type=service', '--no-legend'] })).stdout
        : '';
    const described = [];
    for (const title of name === undefined ? (listing.match(/^[^\s@]+\.service/gm) ?? []) : [name]) {
      const enable = ENABLE.get((await enablementOf(title, host)).state);
      const running = await isActive(title, host);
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
