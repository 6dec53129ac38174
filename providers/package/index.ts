import {
  type Action,
  afterUsing,
  type Change,
  type Effect,
  Failure,
  Missing,
  type PlanContext,
  type Provider,
  type Resource,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { withoutFalse } from '../../src/sdk/parameters.ts';
import {
  candidates,
  commandFor,
  finishingInterrupted,
  newestWithin,
  type Operation,
  tool,
  versionInside,
} from './apt.ts';
import { becomes, type Installed, journalFiles, readDatabase, stateOf } from './dpkg.ts';
import { type Params, parameters } from './schema.ts';
import { compareVersions, isExact, satisfies } from './version.ts';

type Package = Resource<Params>;

/** What one package needs done. */
interface Need {
  resource: Package;
  operation: Operation;
  before: Installed;
  /** A version, or `present`, `absent` or `purged`. */
  to: string;
}

const isVersion = (ensure: string): boolean => /^[\d<>]/.test(ensure);

function operationOf({ ensure }: Params): Operation {
  return ensure === 'purged' ? 'purge' : ensure === 'absent' ? 'remove' : 'install';
}

function wantedMark({ ensure, mark: wanted }: Params): Params['mark'] {
  return wanted ?? (ensure === 'held' ? 'hold' : undefined);
}

/** One call answers for every package that is kept at the latest version. */
async function candidateOf({ name }: Package, { catalog, host }: PlanContext): Promise<string | undefined> {
  const latest = catalog
    .all<Params>('Package')
    .filter(({ params, unsupported }) => params.ensure === 'latest' && !unsupported)
    .map((each) => each.name);
  const names = latest.includes(name) ? latest : [name];
  const found = await host.cached(`apt candidates ${names.join()}`, () => candidates(names, host));
  // apt leaves the native architecture out of the names it prints.
  return found.get(name) ?? found.get(name.replace(/:.*/, ''));
}

async function needOf(resource: Package, context: PlanContext): Promise<Need | undefined> {
  const { ensure = 'present', source, allow_virtual: allowVirtual, provider } = resource.params;
  const before = stateOf(resource.name, context);
  const need = (to: string): Need => ({ resource, operation: operationOf(resource.params), before, to });
  if (ensure === 'unmanaged') return undefined;
  if (ensure === 'purged') return before.state === 'absent' ? undefined : need(ensure);
  if (ensure === 'absent')
    return before.state === 'absent' || before.state === 'config-files' ? undefined : need(ensure);
  if (isVersion(ensure)) {
    if (before.state === 'installed' && satisfies(before.version, ensure)) return undefined;
    return need(isExact(ensure) || source ? ensure : await newestWithin(resource.name, ensure, context.host));
  }
  if (before.state !== 'installed') {
    const provided = readDatabase(context).providers.has(resource.name);
    const willDo =
      provided &&
      (allowVirtual ?? (source === undefined && provider !== 'dpkg' && !(await candidateOf(resource, context))));
    return willDo ? undefined : need('present');
  }
  if (ensure !== 'latest' || context.host.assumed(`package ${resource.name}`)) return undefined;
  const newest =
    source === undefined ? await candidateOf(resource, context) : await versionInside(source, context.host);
  return newest && compareVersions(newest, before.version) > 0 ? need(newest) : undefined;
}

function argumentOf({ resource: { name, params }, operation, before, to }: Need, { host }: PlanContext): string {
  if (operation !== 'install') return name;
  if (params.source === undefined) {
    if (params.provider === 'dpkg') throw new Failure("dpkg cannot install a package without a 'source'");
    if (!isVersion(params.ensure ?? '')) return name;
    return `${name}=${isVersion(to) ? to : before.version}`;
  }
  const file = host.files.resolve(params.source);
  if (!host.files.entry(file)) throw new Missing(`the source ${params.source} does not exist`);
  return params.source;
}

function changeOf({ resource, before, to }: Need): Change {
  const from = before.state === 'installed' ? before.version : before.state;
  return { what: 'ensure', from, to, resource, actions: [] };
}

function preseeding({ responsefile }: Params, { host, warn }: PlanContext): Action[] {
  if (responsefile === undefined) return [];
  if (host.files.entry(host.files.resolve(responsefile))) return [run(tool(['debconf-set-selections', responsefile]))];
  warn(`the response file ${responsefile} does not exist, so debconf is given no answers`);
  return [];
}

/** `needs` all have the same command. */
function* carryOut(needs: [Need, ...Need[]], context: PlanContext, extra: string[] = []): SyncPlan {
  const [{ operation, resource }] = needs;
  const effects = needs.map(({ resource: { name }, before, to }): Effect => {
    const state = operation === 'install' ? 'installed' : operation === 'purge' ? 'absent' : 'config-files';
    return becomes(name, { state, version: to, held: before.held });
  });
  const confirm = (): void => {
    for (const {
      resource: { name },
      to,
    } of operation === 'install' ? needs : []) {
      const { state, version } = stateOf(name, context);
      const satisfied =
        state === 'installed' ? !isVersion(to) || satisfies(version, to) : readDatabase(context).providers.has(name);
      if (!satisfied)
        throw new Failure(
          `the install succeeded, but ${name} is ${state === 'installed' ? `at ${version}, not ${to}` : 'not installed'}`,
        );
    }
  };
  const argv = [...commandFor(operation, resource.params), ...extra, ...needs.map((need) => argumentOf(need, context))];
  const actions: Action[] = [
    ...(journalFiles(context).length > 0 ? [run(finishingInterrupted(resource.params))] : []),
    ...preseeding(resource.params, context),
    { ...run(tool(argv), [...effects, { kind: 'unknown' }]), confirm },
  ];
  yield needs.map((need, index) => ({ ...changeOf(need), actions: index === 0 ? actions : [] }));
  // Installing over a hold releases it.
  for (const { resource: each, before } of needs) {
    const hold = before.held && each.params.mark !== 'none' ? marking(each, true, context) : undefined;
    if (hold) yield { unreported: [hold] };
  }
}

/** Undefined if the package has that mark already, or can have none. */
function marking({ name }: Package, held: boolean, context: PlanContext): Action | undefined {
  const current = stateOf(name, context);
  if (current.state !== 'installed' || current.held === held) return undefined;
  const selection = `${name} ${held ? 'hold' : 'install'}\n`;
  return run(tool(['dpkg', '--set-selections'], selection), [becomes(name, { ...current, held })]);
}

export const aptPackage: Provider<Params> = {
  type: 'Package',
  summary:
    'A Debian package, through apt or dpkg. Packages that follow each other and are ready together share one apt call. The package lists are not updated: that takes an `exec` of `apt-get update`.',
  parameters,
  needsRoot: true,

  naming: {
    // A gem may have the name of a Debian package.
    identity: ({ name, unsupported }) => (unsupported ? `${name} ${unsupported}` : name),
  },

  validation: {
    fromPuppet(given) {
      const set = withoutFalse(given.source === '' ? { ...given, source: false } : given, ['source', 'responsefile']);
      return typeof set.ensure === 'boolean' ? { ...set, ensure: set.ensure ? 'present' : 'unmanaged' } : set;
    },

    check({ params: { mark: hold, ensure } }) {
      return hold === 'hold' && (ensure === 'absent' || ensure === 'purged')
        ? [{ message: 'a package that is to go cannot be held', parameter: 'mark' }]
        : [];
    },
  },

  dependencies: {
    relations: ({ params }, { catalog }) =>
      [params.source, params.responsefile].flatMap((path) => (path ? afterUsing(path, catalog) : [])),
  },

  async *plan(resource, context) {
    const need = await needOf(resource, context);
    if (need) yield* carryOut([need], context);
    const wanted = wantedMark(resource.params);
    const action = wanted && marking(resource, wanted === 'hold', context);
    if (action) yield { what: 'mark', from: wanted === 'hold' ? 'none' : 'hold', to: wanted, actions: [action] };
  },

  batching: {
    key({ ref, params, sensitive }) {
      const isAlone = params.source || params.responsefile || params.provider === 'dpkg' || sensitive.length > 0;
      return isAlone ? ref : commandFor(operationOf(params), params).join(' ');
    },

    async *plan(resources, context) {
      const needs: Need[] = [];
      for (const resource of resources) {
        const need = await needOf(resource, context);
        if (need) needs.push(need);
        // Its mark must be in place before apt works on those that follow.
        const wanted = wantedMark(resource.params);
        if (!need && wanted && stateOf(resource.name, context).held !== (wanted === 'hold')) break;
      }
      const [first, ...rest] = needs;
      if (!first || rest.length === 0) return;
      try {
        yield* carryOut([first, ...rest], context);
      } catch (error) {
        // apt may have got through some before it failed. Those changes must still be reported, and refresh others.
        for (const need of needs) if (!(await needOf(need.resource, context))) yield changeOf(need);
        throw error;
      }
    },
  },

  hooks: {
    *refresh(resource, context, changes) {
      const before = stateOf(resource.name, context);
      if (
        !resource.params.reinstall_on_refresh ||
        before.state !== 'installed' ||
        changes.some(({ what }) => what === 'ensure')
      )
        return;
      yield* carryOut(
        [{ resource, operation: 'install', before, to: 'reinstalled' }],
        context,
        resource.params.provider === 'dpkg' ? [] : ['--reinstall'],
      );
    },
  },

  inventory: {
    describe(name, context) {
      const { packages } = readDatabase(context);
      const names =
        name === undefined
          ? [...packages.keys()].filter((each) => !each.includes(':') && packages.get(each)?.state === 'installed')
          : [name];
      return names.map((title) => {
        const { state, version, held } = stateOf(title, context);
        return {
          title,
          parameters:
            state === 'installed'
              ? { ensure: version, mark: held ? 'hold' : 'none' }
              : { ensure: state === 'absent' ? 'purged' : 'absent' },
        };
      });
    },
  },
};
