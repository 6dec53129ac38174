import { Failure } from '../../src/common/problem.ts';
import type { Action } from '../../src/host/actions.ts';
import type { Host } from '../../src/host/host.ts';
import { listProcesses } from '../../src/host/processes.ts';
import type { Plan, Provider, Relation, Resource } from '../../src/provider/contract.ts';
import * as p from '../../src/provider/parameters.ts';
import { catalogCommand, run } from '../shared/commands.ts';
import { afterEntry } from '../shared/order.ts';
import { pattern, rubyRegExp } from '../shared/ruby-regexp.ts';
import { type Enablement, enablementOf, isActive, reloadIfStale, requireUnit, systemctl } from './systemd.ts';

const parameters = {
  // systemctl would expand a wildcard.
  name: p.matching('a unit name', /^[^\0\r\n*?[]+$/, 'must not be empty or hold a wildcard')('By default the title.'),
  ensure: p.choice(['running', 'stopped'], { true: 'running', false: 'stopped' })('Whether it runs now.'),
  enable: p.choice(['true', 'false', 'mask'])('Whether it starts at boot.'),
  provider: p.implementation(['systemd', 'base'])('`base` uses only the commands given here. Default: `systemd`.'),
  start: p.text('A command to start it with.'),
  stop: p.text('A command to stop it with.'),
  restart: p.text('A command to restart it with, on a refresh.'),
  status: p.text('A command that exits 0 if it runs. It runs in a dry run too.'),
  binary: p.text('For `base`: the daemon, which is run to start it and sought among the processes.'),
  pattern: pattern(
    'What to seek among the processes, where there is no status to ask for. Default: `binary`, or the name.',
  ),
  hasstatus: p.boolean('`false` seeks `pattern` instead of asking systemd.'),
  hasrestart: p.boolean('`false` restarts by stopping and starting.'),
  ...p.allIgnored(['path', 'control', 'manifest', 'flags', 'timeout']),
};

type Service = Resource<p.ParamsOf<typeof parameters>>;

const usesSystemd = ({ params }: Service): boolean => params.provider !== 'base';

function processesOf({ name, params }: Service): number[] {
  const expression = rubyRegExp(params.pattern ?? params.binary ?? name);
  // Whoever started this run may well have the name on its command line.
  return listProcesses().flatMap(({ pid, argv }) =>
    pid !== process.ppid && expression?.test(argv.join(' ')) ? pid : [],
  );
}

async function isRunning(resource: Service, host: Host): Promise<boolean> {
  const { status, hasstatus } = resource.params;
  if (status !== undefined) return (await host.query(catalogCommand(resource, status))).status === 0;
  return usesSystemd(resource) && hasstatus !== false
    ? isActive(resource.name, host)
    : processesOf(resource).length > 0;
}

async function actionsTo(verb: 'start' | 'stop' | 'restart', resource: Service, host: Host): Promise<Action[]> {
  const { name, params } = resource;
  const command = params[verb] ?? (verb === 'start' && !usesSystemd(resource) ? params.binary : undefined);
  const reload =
    verb !== 'stop' && usesSystemd(resource) && host.which('systemctl') ? await reloadIfStale(name, host) : [];
  if (command !== undefined) return [...reload, run(catalogCommand(resource, command))];
  if (verb === 'restart' && (!usesSystemd(resource) || params.hasrestart === false || params.start !== undefined)) {
    return [...(await actionsTo('stop', resource, host)), ...(await actionsTo('start', resource, host))];
  }
  if (usesSystemd(resource)) return [...reload, systemctl(verb, name)];
  const pids = verb === 'stop' ? processesOf(resource).slice(0, 1) : [];
  if (pids.length === 0) throw new Failure(`it needs a '${verb}' command`);
  return [run({ argv: ['/bin/sh', '-c', 'kill "$1"', 'kill', ...pids.map(String)], label: `kill ${pids.join(' ')}` })];
}

async function* planEnablement({ name, params: { enable } }: Service, current: Enablement, host: Host): Plan {
  if (enable === 'mask' && current !== 'masked') {
    const disable = current === 'enabled' ? [systemctl('disable', name)] : [];
    yield { what: 'enable', from: current, to: 'masked', actions: [...disable, systemctl('mask', name)] };
  } else if (enable === 'false' && current === 'enabled') {
    yield { what: 'enable', from: current, to: 'disabled', actions: [systemctl('disable', name)] };
  } else if (enable === 'true' && current !== 'enabled' && current !== 'fixed') {
    if (current === 'missing') requireUnit(name, host);
    const unmask = current === 'masked' ? [systemctl('unmask', name)] : [];
    yield { what: 'enable', from: current, to: 'enabled', actions: [...unmask, systemctl('enable', name)] };
  }
}

export const service: Provider<Service['params']> = {
  type: 'Service',
  summary:
    'A systemd unit, or a daemon with its own commands. A refresh restarts it if it runs and has not just been started. Changed units are reloaded first.',
  parameters,
  needsRoot: true,

  check({ params: { enable, ensure, provider } }) {
    if (enable && provider === 'base')
      return [{ message: "the provider 'base' cannot enable a service", parameter: 'enable' }];
    return enable === 'mask' && ensure === 'running'
      ? [{ message: 'a masked service cannot be running', parameter: 'enable' }]
      : [];
  },

  relations({ name }, { catalog }): Relation[] {
    return [name, `${name}.service`].flatMap((file) => afterEntry(`/etc/systemd/system/${file}`, catalog));
  },

  async *plan(resource, { host }) {
    const { name, params } = resource;
    const { ensure, enable } = params;
    const running = ensure && (await isRunning(resource, host));
    const starts = ensure === 'running' && !running;
    if (ensure === 'stopped' && running)
      yield { what: 'ensure', from: 'running', to: 'stopped', actions: await actionsTo('stop', resource, host) };
    const asksSystemd = usesSystemd(resource) && (enable !== undefined || (starts && params.start === undefined));
    const enablement = asksSystemd ? await enablementOf(name, host) : undefined;
    if (enablement) yield* planEnablement(resource, enablement, host);
    if (!starts) return;
    const unmask = enablement === 'masked' && enable !== 'true' ? [systemctl('unmask', name)] : [];
    yield {
      what: 'ensure',
      from: 'stopped',
      to: 'running',
      actions: [...unmask, ...(await actionsTo('start', resource, host))],
    };
  },

  async *refresh(resource, { host }, changes) {
    if (
      resource.params.ensure === 'stopped' ||
      changes.some(({ what }) => what === 'ensure') ||
      !(await isRunning(resource, host))
    )
      return;
    yield { what: 'refresh', detail: 'restart', actions: await actionsTo('restart', resource, host) };
  },

  async describe(name, { host }) {
    const listing =
      name === undefined
        ? (await host.query({ argv: ['systemctl', 'list-unit-files', '--type=service', '--no-legend'] })).stdout
        : '';
    const described = [];
    for (const title of name === undefined ? (listing.match(/^[^\s@]+\.service/gm) ?? []) : [name]) {
      const enable = { enabled: 'true', disabled: 'false', masked: 'mask', fixed: undefined, missing: undefined }[
        await enablementOf(title, host)
      ];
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
