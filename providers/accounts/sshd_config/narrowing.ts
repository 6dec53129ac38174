// The settings that narrow who may log in, or how. They say nothing of where keys go, so keys need not wait for them.
import type { Resource } from '../../../src/sdk/index.ts';
import type { Params } from './schema.ts';
import { SETTING, type Wanted, wantedBy } from './wanted.ts';

export function narrows({ keyword, values, isAbsent }: Wanted): boolean {
  const value = values.join(' ').toLowerCase();
  if (isAbsent) return false;
  if (/^(password|kbdinteractive|challengeresponse|pubkey)authentication$/.test(keyword)) return value !== 'yes';
  if (keyword === 'permitrootlogin') return value !== 'yes';
  return keyword === 'authenticationmethods' ? value !== 'any' : /^allow(users|groups)$/.test(keyword);
}

export function isNarrowing(resource: Resource): boolean {
  return resource.type === SETTING && narrows(wantedBy(resource as Resource<Params>));
}
