import type { PurgeRule } from '../../../src/sdk/index.ts';

/** The parameters of a Resources. */
export interface DeclaredPurge {
  purge?: boolean;
  unless_system_user?: boolean | number;
  unless_uid?: number[];
  location?: string[];
}

export function ruleFrom(params: DeclaredPurge): PurgeRule {
  return { spareUpTo: params.unless_system_user, spareIds: params.unless_uid ?? [], locations: params.location ?? [] };
}

/** `firstOrdinary` is where the ids of people start on this host. */
export function spares(
  { spareUpTo, spareIds }: PurgeRule,
  id: number,
  firstOrdinary: number,
  sparesSystem: boolean,
): boolean {
  const limit = spareUpTo ?? sparesSystem;
  return spareIds.includes(id) || (limit === true ? id < firstOrdinary : limit !== false && id <= limit);
}
