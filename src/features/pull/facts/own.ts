// The facts of a host that has no Facter.
import type { Mapping } from '../../../common/collections.ts';
import { stringifyExactJson } from '../../../common/exact-numbers.ts';
import { collectFacts } from '../../../facts/index.ts';
import { facterVersion, packagedVersion, puppetRelease } from '../../../facts/puppet-release.ts';
import type { FactGroup } from '../../../facts/system-files.ts';
import { externalFacts, type Gathering } from './external.ts';
import { addLaterFacts } from './later-facts.ts';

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
  // Modules choose features by these versions.
  const { version: puppetversion } = puppetRelease();
  const facterversion = facterVersion();
  const collected: Mapping = Object.assign(
    {},
    ...groups.map((group) => ({ ...group.core, ...(legacy && group.legacy) })),
  );
  addLaterFacts(collected, facterversion, legacy);
  return factsAsJson({
    ...collected,
    facterversion,
    aio_agent_version: packagedVersion(),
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
