// What packages need done, and the commands that do it, whichever package manager has them.
import {
  type Action,
  type Change,
  type Effect,
  Failure,
  type Plan,
  type PlanContext,
  type ReadContext,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { type Installed, isRemoval, type Need, operationOf, type Package } from './backend.ts';
import { backendOf } from './backends.ts';
import { identityOfPackage, type Named, type Params } from './schema.ts';
import { usableSource } from './source.ts';
import { isVersion } from './version.ts';

const UNMET_NEED = 'that version may need a package that cannot be had';

const keyOf = (resource: Named): string => `package ${identityOfPackage(resource)}`;
const becomes = (resource: Package, value: Installed): Effect => ({ kind: 'assume', key: keyOf(resource), value });

export function stateOf(resource: Named, context: ReadContext): Installed {
  const predicted = context.host.assumed(keyOf(resource)) as Installed | undefined;
  return predicted ?? backendOf(resource.params, context).stateOf(resource, context);
}

function wantedMark({ ensure, mark: wanted }: Params): Params['mark'] {
  return wanted ?? (ensure === 'held' ? 'hold' : undefined);
}

/** Undefined if the package is as it should be. */
async function targetOf(resource: Package, before: Installed, context: PlanContext): Promise<string | undefined> {
  const { ensure = 'present' } = resource.params;
  const backend = backendOf(resource.params, context);
  if (ensure === 'unmanaged') return undefined;
  if (ensure === 'purged') return before.state === 'absent' ? undefined : ensure;
  if (ensure === 'absent') return before.state === 'absent' || before.state === 'config-files' ? undefined : ensure;
  if (before.state !== 'installed' || (isVersion(ensure) && !backend.satisfies(before.version, ensure)))
    return backend.toInstall(resource, before, context);
  if (ensure !== 'latest' || context.host.assumed(keyOf(resource))) return undefined;
  return backend.upgradeFor(resource, before, context);
}

async function needOf(resource: Package, context: PlanContext): Promise<Need | undefined> {
  const before = stateOf(resource, context);
  const to = await targetOf(resource, before, context);
  if (to === undefined) return undefined;
  const operation = operationOf(resource.params);
  const source = isRemoval(operation) ? undefined : await usableSource(resource, context.host);
  return { resource, operation, before, to, source };
}

function changeOf({ resource, before, to }: Need): Change {
  const from = before.state === 'installed' ? before.version : before.state;
  return { what: 'ensure', from, to, resource, actions: [] };
}

/** Returns what the package has come to, which under `latest` may be less than was offered. */
function confirmed({ resource, operation, before, to }: Need, context: PlanContext): string {
  const { name, params } = resource;
  const backend = backendOf(params, context);
  const { state, version } = stateOf(resource, context);
  if (isRemoval(operation)) {
    if (state === 'installed' || state === 'broken')
      throw new Failure(`the removal succeeded, but ${name} is still installed`);
    if (operation === 'purge' && state !== 'absent')
      throw new Failure(`the purge succeeded, but the config files of ${name} are still there`);
  } else if (state !== 'installed') {
    const hint = params.source && "its 'source' may have held a package of another name, which is now installed";
    if (!backend.hasSubstitute(name, context))
      throw new Failure(`the install succeeded, but ${name} is not installed`, { hint });
  } else if (isVersion(to) && !backend.satisfies(version, to)) {
    const hint = params.ensure === 'latest' ? UNMET_NEED : undefined;
    if (!hint || version === before.version)
      throw new Failure(`the install succeeded, but ${name} is at ${version}, not ${to}`, { hint });
    return version;
  }
  return to;
}

/** For a command that changed something, though not to what was declared. `reached` is what the package came to. */
async function reportShortfall(
  { resource, operation, to }: Need,
  reached: string | undefined,
  context: PlanContext,
): Promise<void> {
  const { notDone } = context.onBehalfOf(resource);
  if (reached !== to) notDone(`it could not be upgraded as far as ${to}`, UNMET_NEED);
  const now = stateOf(resource, context);
  if (!isRemoval(operation) && now.state !== 'installed' && (await targetOf(resource, now, context)))
    notDone(`another package was installed in place of ${resource.name}`, 'declare that package instead');
}

/** `needs` all have the same command. */
export function* carryOut(needs: [Need, ...Need[]], context: PlanContext): SyncPlan {
  const [first] = needs;
  const { params } = first.resource;
  const backend = backendOf(params, context);
  const state = first.operation === 'purge' ? 'absent' : first.operation === 'remove' ? backend.removed : 'installed';
  const effects = needs.map(({ resource, before, to }) => becomes(resource, { state, version: to, held: before.held }));
  const command = backend.commandFor(first, context);
  const argv = [...command.argv, ...needs.flatMap((need) => backend.argumentsOf(need, context))];
  const changes = needs.map((need) => {
    const change: Change = { ...changeOf(need), verify: () => reportShortfall(need, change.to, context) };
    return change;
  });
  const confirm = (): void => {
    for (const [index, need] of needs.entries()) Object.assign(changes[index] ?? {}, { to: confirmed(need, context) });
  };
  changes[0]?.actions.push(...(backend.preparing?.(params, context) ?? []), {
    ...run({ ...command, argv }, [...effects, { kind: 'unknown' }]),
    confirm,
  });
  yield changes;
  // Installing over a hold releases it, and an upgrade leaves a dependency marked as one.
  for (const { resource, before } of needs) {
    const hold = before.held && resource.params.mark !== 'none' ? marking(resource, true, context) : undefined;
    const unreported = [hold, keeping(resource, context)].filter((action) => action !== undefined);
    if (unreported.length > 0) yield { unreported };
  }
}

/** Undefined if the package has that mark already, or can have none. */
function marking(resource: Package, held: boolean, context: PlanContext): Action | undefined {
  const current = stateOf(resource, context);
  if (current.state !== 'installed' || current.held === held) return undefined;
  const command = backendOf(resource.params, context).marking?.(resource.name, held);
  const confirm = (): void => {
    if (stateOf(resource, context).held !== held) throw new Failure('dpkg succeeded, but did not change the mark');
  };
  return command && { ...run(command, [becomes(resource, { ...current, held })]), confirm };
}

/** Undefined unless autoremove could take a package that is to stay. */
function keeping(resource: Package, context: PlanContext): Action | undefined {
  const { name, params } = resource;
  const key = `kept ${keyOf(resource)}`;
  if (params.ensure === 'unmanaged' || isRemoval(operationOf(params)) || context.host.assumed(key)) return undefined;
  const command = backendOf(params, context).keeping?.(name, context);
  return command && run(command, [{ kind: 'assume', key, value: true }]);
}

function reportUnheld(resource: Package, context: PlanContext): void {
  const backend = backendOf(resource.params, context);
  const { state } = stateOf(resource, context);
  if (backend.marking) {
    if (state !== 'installed' && resource.params.ensure !== 'unmanaged')
      context.notDone('it is not held, because it is a virtual package', 'hold the package that provides it');
    return;
  }
  const message = 'it is not held, because only apt and dpkg can hold a package';
  // Puppet drops a property that the provider lacks.
  if (context.catalog.fromPuppet) context.warn('nothing in Puppet', message);
  else context.notDone(message, "leave 'mark' out, and lock the version with dnf's versionlock plug-in");
}

export async function* planOne(resource: Package, context: PlanContext): Plan {
  const need = await needOf(resource, context);
  if (need) yield* carryOut([need], context);
  const wanted = wantedMark(resource.params);
  const action = wanted && marking(resource, wanted === 'hold', context);
  if (action) yield { what: 'mark', from: wanted === 'hold' ? 'none' : 'hold', to: wanted, actions: [action] };
  else if (wanted === 'hold') reportUnheld(resource, context);
  const keep = keeping(resource, context);
  if (keep) yield { what: 'mark', from: 'auto', to: 'manual', actions: [keep], notifies: false };
}

/** Neighbours with the same command, in their order. */
function byCommand(needs: Need[], context: PlanContext): [Need, ...Need[]][] {
  const groups: [Need, ...Need[]][] = [];
  let previous: string | undefined;
  for (const need of needs) {
    const command = backendOf(need.resource.params, context).commandFor(need, context).argv.join('\0');
    if (command === previous) groups.at(-1)?.push(need);
    else groups.push([need]);
    previous = command;
  }
  return groups;
}

export async function* planTogether(resources: Package[], context: PlanContext): Plan {
  const needs: Need[] = [];
  for (const resource of resources) {
    const need = await needOf(resource, context);
    if (need) needs.push(need);
    // Its mark must be in place before apt works on those that follow.
    const wanted = wantedMark(resource.params);
    if (!need && wanted && stateOf(resource, context).held !== (wanted === 'hold')) break;
  }
  for (const group of needs.length > 1 ? byCommand(needs, context) : []) {
    try {
      yield* carryOut(group, context);
    } catch (error) {
      // The command may have got through some before it failed. Those changes must still be reported, and refresh others.
      for (const need of needs.slice(needs.indexOf(group[0])))
        if (!(await needOf(need.resource, context))) yield changeOf(need);
      throw error;
    }
  }
}
