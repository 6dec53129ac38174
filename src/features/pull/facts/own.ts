// The facts of a host that has no Facter.
import type { Mapping } from '../../../common/collections.ts';
import { stringifyExactJson } from '../../../common/exact-numbers.ts';
import { collectFacts } from '../../../facts/index.ts';
import { type FactGroup, textOf } from '../../../facts/system-files.ts';
import { externalFacts, type Gathering } from './external.ts';

/** Modules choose features by Puppet's and Facter's versions, so these are the ones that the agent follows. */
export const PUPPET_VERSION = '7.23.0';
const FACTER_VERSION = '4.3.0';

interface Wanted {
  externalDirectory: string;
  legacy: boolean;
  /** Facts about the agent itself, which beat all others. */
  added: Mapping;
  /** What `collectFacts` gave, if it has been called already. */
  groups?: FactGroup[];
}

/** The collector's facts, with the external ones and those that Puppet adds, as JSON. */
export async function ownFacts(
  { externalDirectory, legacy, added, groups = collectFacts() }: Wanted,
  gathering: Gathering,
): Promise<string> {
  const packaged = textOf('/opt/puppetlabs/puppet/VERSION');
  const puppetversion = packaged ?? PUPPET_VERSION;
  return factsAsJson({
    ...Object.assign({}, ...groups.map((group) => ({ ...group.core, ...(legacy && group.legacy) }))),
    facterversion: FACTER_VERSION,
    aio_agent_version: packaged,
    puppetversion,
    ...(await externalFacts(externalDirectory, gathering)),
    clientversion: puppetversion,
    ...added,
  });
}

/** As in Puppet, a fact that is null is left out, and a null within a fact is empty text. */
function factsAsJson(facts: Mapping): string {
  const present = Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== null));
  return stringifyExactJson(present, (_, value) => (value === null ? '' : value));
}
