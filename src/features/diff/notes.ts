// What a reviewer would not see in the values of a resource that both catalogs have.
import { listOf, type Mapping } from '../../common/collections.ts';
import type { Resource } from '../../sdk/contract.ts';
import type { ParameterDifference } from './differences.ts';

/** Whether or not the value has changed, runs will now show it. */
export function lostSecrets(old: Resource, wanted: Resource, declared: Mapping): ParameterDifference[] {
  if (wanted.container) return [];
  return old.sensitive
    .filter((name) => !wanted.sensitive.includes(name) && (declared[name] ?? undefined) !== undefined)
    .map((name) => ({ name, note: 'no longer marked as secret' }));
}

/** A name that is dropped from a list that is only a minimum looks like a revocation, and is none. */
export function namesThatStay(
  { provider }: Resource,
  old: Mapping,
  wanted: Mapping,
  difference: ParameterDifference,
): ParameterDifference[] {
  const { name, hidden } = difference;
  const rule = provider?.parameters[name]?.minimumUnless;
  if (!rule || wanted.ensure === 'absent') return [];
  const isListed = wanted[name] !== undefined;
  if (isListed && wanted[rule.name] === rule.value) return [];
  const kept = new Set(listOf(wanted[name]));
  const dropped = listOf(old[name]).filter((each) => each && !kept.has(each));
  if (dropped.length === 0) return [];
  const [names, stay, them] =
    dropped.length > 1 && !hidden
      ? [dropped.join(', '), 'stay', 'them']
      : [hidden ? 'what is dropped' : dropped[0], 'stays', 'it'];
  const wayOut = `${isListed ? '' : `'${name}: []' and `}'${rule.name}: ${rule.value}'`;
  return [{ name, note: `${names} ${stay} on the host; to take ${them} away, set ${wayOut}` }];
}
