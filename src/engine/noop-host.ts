// A host whose puppet.conf says `noop`. Its catalog is needed before the run, since it decides whether that is real.
import { booleanOf } from '../common/booleans.ts';
import { isMapping, listOf } from '../common/collections.ts';

/**
 * `resources` are a compiled catalog's. One that is marked `noop => false` makes the run real. With nothing to enforce,
 * a dry run tells more, since each resource sees what the earlier ones would do.
 */
export function modeOfNoopHost(resources: unknown): { noop: boolean; isNoopByDefault: boolean } {
  const isEnforcing = listOf(resources).some(
    (each) => isMapping(each) && isMapping(each.parameters) && booleanOf(String(each.parameters.noop)) === false,
  );
  return { noop: !isEnforcing, isNoopByDefault: isEnforcing };
}

export type NoopHostMode = ReturnType<typeof modeOfNoopHost>;
