// What packages need done, and the commands that do it, whichever package manager has them.
import {
  type Change,
  Failure,
  type Plan,
  type PlanContext,
  redactUrls,
  run,
  type SyncPlan,
} from '../../src/sdk/index.ts';
import { type Installed, isRemoval, type Need, operationOf, type Package, withArguments } from './backend.ts';
import { backendOf } from './backends.ts';
import { withEnvironment } from './environment.ts';
import { hasWrongHold, markAgain, needsKeeping, planMarks, reportUnheld } from './marks.ts';
import { usableSource } from './source.ts';
import { becomes, keyOf, stateOf } from './state.ts';
import { recordedNeeds } from './undo-record.ts';
import { isVersion } from './version.ts';

const UNMET_NEED = 'that version may need a package that cannot be had';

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

function changeOf({ resource, operation, before, to }: Need): Change {
  const from = before.state === 'installed' ? before.version : before.state;
  const source = isRemoval(operation) ? undefined : resource.params.source;
  return { what: 'ensure', from, to, properties: { source: source && redactUrls(source) }, resource, actions: [] };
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
  const packages = needs.flatMap((need) => backend.argumentsOf(need, context));
  const changes = needs.map((need) => {
    const change: Change = { ...changeOf(need), verify: () => reportShortfall(need, change.to, context) };
    return change;
  });
  const confirm = (): void => {
    for (const [index, need] of needs.entries()) Object.assign(changes[index] ?? {}, { to: confirmed(need, context) });
  };
  const preparing = backend.preparing?.(params, context) ?? [];
  const main = {
    ...run(withArguments(command, packages), [...effects, { kind: 'unknown' }]),
    ...recordedNeeds(backend, needs, context),
    confirm,
  };
  changes[0]?.actions.push(...[...preparing, main].map((action) => withEnvironment(action, first.resource)));
  yield changes;
  yield* markAgain(backend, needs, context);
}

/** What a shared call has left undone. The call for one of these may finish others, which have then changed too. */
const leftUndone = ({ catalog }: PlanContext): Map<Package, Need> =>
  catalog.once('packages left undone', () => new Map());

export async function* planOne(resource: Package, context: PlanContext): Plan {
  const need = await needOf(resource, context);
  const earlier = leftUndone(context).get(resource);
  leftUndone(context).delete(resource);
  if (need) yield* carryOut([need], context);
  else if (earlier) yield changeOf(earlier);
  yield* planMarks([resource], context);
  reportUnheld(resource, context);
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
  const taken: Package[] = [];
  let awaitsHold = false;
  for (const resource of resources) {
    const need = await needOf(resource, context);
    // A hold must be as declared before apt works on the packages that follow.
    if (need && awaitsHold) break;
    taken.push(resource);
    if (need) needs.push(need);
    else awaitsHold ||= hasWrongHold(resource, context);
  }
  const hasWork = (resource: Package): boolean =>
    needs.some((need) => need.resource === resource) ||
    hasWrongHold(resource, context) ||
    needsKeeping(resource, context);
  if (taken.filter(hasWork).length < 2) return;
  for (const group of byCommand(needs, context)) {
    try {
      for (const { resource } of group) leftUndone(context).delete(resource);
      yield* carryOut(group, context);
    } catch (error) {
      // The command may have got through some before it failed. Those changes must still be reported, and refresh others.
      for (const need of needs.slice(needs.indexOf(group[0])))
        if (await needOf(need.resource, context)) leftUndone(context).set(need.resource, need);
        else yield changeOf(need);
      throw error;
    }
  }
  yield* planMarks(taken, context);
}
