// Holds, and the marks that keep declared packages from autoremove. Neighbours share a call.
import {
  type Action,
  type Change,
  type Effect,
  Failure,
  groupBy,
  type PlanContext,
  type ReadContext,
  run,
  type SyncPlan,
  unique,
} from '../../src/sdk/index.ts';
import { leftAlone } from '../shared/left-alone.ts';
import { type Backend, isRemoval, type Need, operationOf, type Package } from './backend.ts';
import { backendOf } from './backends.ts';
import type { Named, Params } from './schema.ts';
import { becomes, keyOf, stateOf } from './state.ts';
import { recordedMarking } from './undo-record.ts';

function wantedMark({ ensure, mark: wanted }: Params): Params['mark'] {
  return wanted ?? (ensure === 'held' ? 'hold' : undefined);
}

function lacksHold(resource: Package, held: boolean, context: PlanContext): boolean {
  const current = stateOf(resource, context);
  return current.state === 'installed' && current.held !== held && !!backendOf(resource.params, context).holding;
}

export function hasWrongHold(resource: Package, context: PlanContext): boolean {
  const wanted = wantedMark(resource.params);
  return wanted !== undefined && lacksHold(resource, wanted === 'hold', context);
}

/** Whether autoremove could take the package, or all that provide it. */
export function isLeftForAutoremove(resource: Named, context: ReadContext): boolean {
  const backend = backendOf(resource.params, context);
  const keys = backend.keysOf(resource.name, context);
  return keys.length > 0 && keys.every((key) => backend.isAutomatic(key, context));
}

export function needsKeeping(resource: Package, context: PlanContext): boolean {
  const { params } = resource;
  if (params.ensure === 'unmanaged' || params.allow_autoremove || isRemoval(operationOf(params))) return false;
  return !context.host.assumed(`kept ${keyOf(resource)}`) && isLeftForAutoremove(resource, context);
}

function holding(backend: Backend, resources: Package[], held: boolean, context: PlanContext): Action[] {
  const names = resources.map(({ name }) => name);
  const command = names.length > 0 && backend.holding?.(names, held);
  if (!command) return [];
  const effects = resources.map((resource) => becomes(resource, { ...stateOf(resource, context), held }));
  const confirm = (): void => {
    if (resources.some((resource) => stateOf(resource, context).held !== held))
      throw new Failure('dpkg succeeded, but did not change the mark');
  };
  return [{ ...run(command, effects), ...recordedMarking(backend, names, 'held', context), confirm }];
}

function keeping(backend: Backend, resources: Package[], context: PlanContext): Action[] {
  if (resources.length === 0) return [];
  const keys = unique(resources.flatMap(({ name }) => backend.keysOf(name, context).slice(0, 1)));
  const effects = resources.map((each): Effect => ({ kind: 'assume', key: `kept ${keyOf(each)}`, value: true }));
  const confirm = (): void => {
    if (keys.some((key) => backend.isAutomatic(key, context)))
      throw new Failure(`${backend.name} succeeded, but did not change the mark`);
  };
  return [
    {
      ...run(backend.markingAutomatic(keys, false, context), effects),
      ...recordedMarking(backend, keys, 'auto', context),
      confirm,
    },
  ];
}

function together(resources: Package[], change: Omit<Change, 'actions'>, actions: Action[]): Change[] {
  return resources.map((resource, index) => ({ ...change, resource, actions: index === 0 ? actions : [] }));
}

export function* planMarks(resources: Package[], context: PlanContext): SyncPlan {
  for (const [backend, own] of groupBy(resources, ({ params }) => backendOf(params, context))) {
    const wrong = own.filter((resource) => hasWrongHold(resource, context));
    for (const [to, group] of groupBy(wrong, ({ params }) => wantedMark(params))) {
      const change = { what: 'mark', from: to === 'hold' ? 'none' : 'hold', to };
      yield together(group, change, holding(backend, group, to === 'hold', context));
    }
    const loose = own.filter((resource) => needsKeeping(resource, context));
    if (loose.length > 0)
      yield together(
        loose,
        { what: 'mark', from: 'auto', to: 'manual', notifies: false },
        keeping(backend, loose, context),
      );
  }
}

/** Installing over a hold releases it, and an upgrade leaves a dependency marked as one. */
export function* markAgain(backend: Backend, needs: Need[], context: PlanContext): SyncPlan {
  const released = needs
    .filter(
      ({ resource, before }) => before.held && resource.params.mark !== 'none' && lacksHold(resource, true, context),
    )
    .map(({ resource }) => resource);
  const loose = needs.map(({ resource }) => resource).filter((resource) => needsKeeping(resource, context));
  const unreported = [...holding(backend, released, true, context), ...keeping(backend, loose, context)];
  if (unreported.length > 0) yield { unreported };
}

/** For a hold that cannot be had. */
export function reportUnheld(resource: Package, context: PlanContext): void {
  const { params } = resource;
  if (wantedMark(params) !== 'hold') return;
  if (!backendOf(params, context).holding) {
    const hint = "leave 'mark' out, and lock the version with dnf's versionlock plug-in";
    // Puppet drops a property that the provider lacks.
    leftAlone(context, 'it is not held, because only apt and dpkg can hold a package', hint);
  } else if (stateOf(resource, context).state !== 'installed' && params.ensure !== 'unmanaged')
    context.notDone('it is not held, because it is a virtual package', 'hold the package that provides it');
}
