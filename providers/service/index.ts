import { afterEntry, NotDone, type Provider, type Relation } from '../../src/sdk/index.ts';
import * as p from '../../src/sdk/parameters.ts';
import { leftAlone } from '../shared/left-alone.ts';
import { activityOf } from './activity.ts';
import { confirmStopped, hasRunToItsEnd } from './confirm.ts';
import { enablementOf, planEnablement, unmasking } from './enablement.ts';
import { actionsTo } from './jobs.ts';
import { parameters, refreshVerbOf, type Service, usesSystemd } from './schema.ts';
import { attemptOf, bringUp } from './starts.ts';
import { surveyed } from './survey.ts';
import { activityOfUnit } from './systemd.ts';
import { undoServices } from './undo.ts';

const ENABLE = new Map([
  ['enabled', 'true'],
  ['disabled', 'false'],
  ['masked', 'mask'],
]);

export const service: Provider<Service['params']> = {
  type: 'Service',
  summary:
    'A systemd unit, or a daemon with its own commands. A refresh restarts or reloads it if it runs and has not just been started. Changed units are reloaded first.',
  parameters,
  naming: { namesLikeTypes: ['cron'] },
  needsRoot: true,
  undo: undoServices,

  validation: {
    fromPuppet(given) {
      const set = p.withoutFalse(given, ['start', 'stop', 'restart', 'status', 'binary']);
      // Puppet asks systemd whatever these say. Where the catalog starts the daemon itself, systemd cannot know.
      return set.provider === 'base' || set.start !== undefined
        ? set
        : p.withoutFalse(set, ['hasstatus', 'hasrestart']);
    },

    check(resource) {
      if (usesSystemd(resource) || refreshVerbOf(resource) !== 'reload' || resource.params.reload) return [];
      return [{ message: "the provider 'base' needs a 'reload' command to reload with", parameter: 'on_refresh' }];
    },
  },

  relations({ name }, { catalog }): Relation[] {
    return [name, `${name}.service`].flatMap((file) => afterEntry(`/etc/systemd/system/${file}`, catalog));
  },

  async *plan(resource, context) {
    const { name, params } = resource;
    const { host } = context;
    const { ensure, enable } = params;
    const attempt = attemptOf(resource, context);
    // The final look is not to sit through the same failure again.
    if (attempt.failure) throw attempt.failure;
    const from = ensure && (await activityOf(resource, context));
    const starts = ensure === 'running' && from !== 'running' && !(await hasRunToItsEnd(resource, context));
    if (ensure === 'stopped' && from !== 'stopped') {
      // One that will not stop must still be disabled.
      const verify = (): Promise<void> =>
        confirmStopped(resource, host).catch((error) => {
          if (error instanceof NotDone) attempt.failure = error;
          context.fail(error);
        });
      yield { what: 'ensure', from, to: 'stopped', actions: await actionsTo('stop', 'stop', resource, host), verify };
    }
    if (enable && !usesSystemd(resource)) {
      const hint = context.catalog.fromPuppet ? undefined : "leave 'enable' out, or give the service a systemd unit";
      leftAlone(context, "the provider 'base' cannot manage 'enable'", hint);
    }
    const asksSystemd = usesSystemd(resource) && (enable !== undefined || (starts && params.start === undefined));
    let current = asksSystemd
      ? await enablementOf(name, host, await surveyed('is-enabled', resource, context))
      : undefined;
    // A masked unit cannot be started, and disabling a unit takes its aliases away.
    const startsFirst = starts && (enable === 'mask' || (enable === 'false' && current?.unit !== name));
    if (current && !startsFirst) yield* planEnablement(resource, current, context);
    if (!starts) return;
    const unmask = current && enable !== 'true' ? unmasking(current, host) : [];
    // One that was on its way up was not stopped before the run.
    const start = await actionsTo('start', from === 'starting' ? 'refresh' : 'start', resource, host);
    yield* bringUp({ what: 'ensure', from, to: 'running', actions: [...unmask, ...start] }, resource, context);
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
    const verb = refreshVerbOf(resource);
    const actions = await actionsTo(verb, 'refresh', resource, host);
    yield* bringUp({ what: 'refresh', detail: verb, actions }, resource, context);
  },

  leftover: {
    remedy: "declare it with 'ensure: stopped' and 'enable: false'",
    clues: ({ name }) => [name],
    isThere: async ([name = ''], { host }) =>
      (await activityOfUnit(name, host)) === 'running' || ENABLE.get((await enablementOf(name, host)).state) === 'true',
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
