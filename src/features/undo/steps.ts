// The order of an undo, and the resources that carry it out.
import { type Failure, Interrupted } from '../../common/problem.ts';
import type { Change, Plan, PlanContext, Provider, Resource } from '../../sdk/contract.ts';
import { isRefresh, type Reversible, timingOf } from './net-changes.ts';
import type { UndoPlan } from './plan.ts';

/** Takes back a part of what the run did to a file. It is planned beforehand, and so goes first. */
export interface Edit {
  kind: 'edit';
  resource: string;
  changes: Change[];
}

/** Stands for the changes of a resource that the undo refuses to take back. */
interface Refusal {
  kind: 'refusal';
  resource: string;
  failure: Failure;
}

export type UndoStep = Reversible | Edit | Refusal;

const isRecorded = (step: UndoStep): step is Reversible => step.kind !== 'edit' && step.kind !== 'refusal';

export async function* takeSteps(steps: readonly UndoStep[], plan: UndoPlan, context: PlanContext): Plan {
  for (const step of steps) {
    try {
      if (step.kind === 'refusal') throw step.failure;
      if (step.kind === 'edit') yield step.changes;
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      context.fail(error);
    }
  }
  yield* plan.takeBack(steps.filter(isRecorded), context);
}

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
  changes: readonly UndoStep[],
  plan: UndoPlan,
  file: string,
  sensitiveOf: (ref: string) => readonly string[],
): Resource<UndoStep[]>[] {
  const memories = changes.filter((change) => change.kind === 'memory');
  const provider: Provider<UndoStep[]> = {
    type: 'Undo',
    summary: 'Takes back what a resource did.',
    parameters: {},
    plan: ({ params }, context) => takeSteps(params, plan, context),
    isStateless: true,
    lastStep: (context) => plan.finish(memories, context),
  };
  const resources: Resource<UndoStep[]>[] = [];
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
