// The facts of a host that has no Facter.
import { isMapping, type Mapping } from '../../../common/collections.ts';
import { collectFacts } from '../../../facts/index.ts';
import { type FactGroup, textOf } from '../../../facts/system-files.ts';
import { externalFacts, type Gathering, Spelled } from './external.ts';

/** Modules choose features by these, so they are the versions whose behaviour the agent follows. */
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

/** As JSON. */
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

/** Numbers keep their digits and their type. As in Puppet, a null is empty text, and a fact that is null is left out. */
function factsAsJson(value: unknown, isTop = true): string {
  if (value instanceof Spelled) return value.text;
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => factsAsJson(item, false)).join()}]`;
  if (!isMapping(value)) return JSON.stringify(value ?? '');
  const members = Object.entries(value).filter(([, member]) => member !== undefined && (member !== null || !isTop));
  return `{${members.map(([name, member]) => `${JSON.stringify(name)}:${factsAsJson(member, false)}`).join()}}`;
}
