// The order of an undo, and the resources that carry it out.
import type { Provider, Resource } from '../../sdk/contract.ts';
import { isRefresh, type Reversible, timingOf } from './net-changes.ts';
import type { UndoPlan } from './plan.ts';

/** The reverse of the run's order, then its refreshes in their own, and then what asks to be last. */
export function inOrderOfUndo(changes: readonly Reversible[]): Reversible[] {
  const reversed = changes.toReversed();
  // The final look may have refreshed a resource a second time.
  const refreshes = new Map<string, Reversible>();
  for (const change of changes.filter(isRefresh)) {
    const key = JSON.stringify([change.resource, change.kind === 'command' && change.reversal?.record]);
    refreshes.delete(key);
    refreshes.set(key, change);
  }
  return [
    ...reversed.filter((change) => timingOf(change) === undefined),
    ...refreshes.values(),
    ...reversed.filter((change) => timingOf(change) === 'last'),
  ];
}

/** One for each stretch of changes by one resource, under that resource's reference. */
export function resourcesFor(
  changes: readonly Reversible[],
  plan: UndoPlan,
  file: string,
  sensitiveOf: (ref: string) => readonly string[],
): Resource<Reversible[]>[] {
  const memories = changes.filter((change) => change.kind === 'memory');
  const provider: Provider<Reversible[]> = {
    type: 'Undo',
    summary: 'Takes back what a resource did.',
    parameters: {},
    plan: ({ params }, context) => plan.takeBack(params, context),
    isStateless: true,
    lastStep: (context) => plan.finish(memories, context),
  };
  const resources: Resource<Reversible[]>[] = [];
  for (const change of changes.filter(({ kind }) => kind !== 'memory')) {
    const [last, index] = [resources.at(-1), resources.length];
    if (last?.ref === change.resource) last.params.push(change);
    else {
      resources.push({
        index,
        type: provider.type,
        title: String(index),
        name: String(index),
        ref: change.resource,
        params: [change],
        meta: {},
        sensitive: sensitiveOf(change.resource),
        tags: undefined,
        place: { locate: () => ({ file }) },
        provider,
        container: false,
      });
    }
  }
  return resources;
}
