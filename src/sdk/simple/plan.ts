// The plan of a simple type: `get`, a comparison, and `set`.

import { isDeepStrictEqual } from 'node:util';
import type { Mapping } from '../../common/collections.ts';
import { Failure, REDACTED } from '../../common/problem.ts';
import type { Host } from '../../host/host.ts';
import type { Change, Plan, PlanContext, Resource, SyncPlan } from '../contract.ts';
import type { DefinitionCalls } from './calls.ts';
import type { Operation, ProviderDefinition } from './definition.ts';
import { changeFor } from './operations.ts';

const MISMATCH = 'get() must read what set() writes';

type Difference = Pick<Change, 'what' | 'from' | 'to' | 'properties' | 'verify'>;

export async function* planSimple(
  definition: ProviderDefinition,
  resource: Resource<Mapping>,
  calls: DefinitionCalls,
  context: PlanContext,
): Plan {
  const isAbsent = resource.params.ensure === 'absent';
  const propertiesOf = (values: Mapping): Change['properties'] =>
    Object.fromEntries(
      Object.entries(definition.properties).flatMap(([name, { secret }]) => {
        if (values[name] === undefined || String(values[name]).includes('\n')) return [];
        return [[name, secret || calls.readSecret ? REDACTED : shown(values[name])]];
      }),
    );
  const differencesFrom = (current: Mapping | undefined): Difference[] => {
    if (isAbsent)
      return current ? [{ what: 'ensure', from: 'present', to: 'absent', properties: propertiesOf(current) }] : [];
    const wanted: Mapping = calls.values();
    if (!current) return [{ what: 'ensure', from: 'absent', to: 'present', properties: propertiesOf(wanted) }];
    return Object.entries(definition.properties).flatMap(([what, { secret, unordered }]) => {
      const compared = (value: unknown): unknown => (unordered && Array.isArray(value) ? value.toSorted() : value);
      if (wanted[what] === undefined || isDeepStrictEqual(compared(wanted[what]), compared(current[what]))) return [];
      // A diff says it better.
      if ([current[what], wanted[what]].some((value) => String(value).includes('\n'))) return { what };
      const isHidden = secret || calls.readSecret;
      return { what, from: isHidden ? REDACTED : shown(current[what]), to: isHidden ? REDACTED : shown(wanted[what]) };
    });
  };
  const current = await calls.get(context);
  const differences = differencesFrom(current);
  // `get` may be content with the first of several operations, such as a write without the command that follows it.
  const key = `unfinished ${resource.ref}`;
  const isRetry = context.host.recall(key) !== undefined;
  if (isRetry && differences.length === 0) differences.push({ what: 'retry' });
  if (differences.length === 0) return;
  const name = isAbsent ? 'remove' : 'set';
  const operations = await calls.operations(name, current, context);
  if (operations.length > 1) yield { unreported: [{ kind: 'remember', key, value: true }] };
  const verify = async (): Promise<void> => {
    const [left] = differencesFrom(await calls.get(context));
    if (!left) return;
    const found =
      resource.sensitive.includes(left.what) || !left.to ? 'still differs' : `is ${left.from}, not ${left.to}`;
    throw new Failure(`after ${name}(), '${left.what}' ${found}`, { hint: MISMATCH });
  };
  const hasActed = yield* performOperations(
    operations,
    differences.map((each, index) => (index === 0 ? { ...each, verify } : each)),
    calls,
    context.host,
  );
  if (isRetry || operations.length > 1) yield { unreported: [{ kind: 'remember', key, value: undefined }] };
  if (!hasActed && differences[0]?.what !== 'retry')
    throw new Failure(`'${differences[0]?.what}' differs, but ${name}() gave nothing to do`, { hint: MISMATCH });
}

function shown(value: unknown): string {
  return value === undefined ? 'absent' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Each operation is reported as it is made, and the last as the `differences` that all have put right. */
export function* performOperations(
  operations: Operation[],
  differences: Difference[],
  calls: DefinitionCalls,
  host: Host,
): SyncPlan<boolean> {
  let hasActed = false;
  for (const [index, operation] of operations.entries()) {
    const change = changeFor(operation, host, { isSecret: calls.isSecret, files: calls.files() });
    hasActed ||= change !== undefined;
    if (index < operations.length - 1) {
      if (change) yield change;
    } else if (hasActed) {
      const { actions = [], showDiff, detail } = change ?? {};
      yield differences.map((each) =>
        each === differences.at(-1) ? { ...each, actions, showDiff, detail } : { ...each, actions: [] },
      );
    }
  }
  return hasActed;
}
