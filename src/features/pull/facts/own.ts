// The facts of a host that has no Facter.
import { isMapping, type Mapping } from '../../../common/collections.ts';
import { unlessFailing } from '../../../common/problem.ts';
import { diskFacts, machineFacts, memoryFacts, processorFacts } from '../../../facts/hardware.ts';
import { networkingFacts } from '../../../facts/networking.ts';
import { type FactGroup, textOf } from '../../../facts/system-files.ts';
import { querySync } from '../../../host/commands/query.ts';
import { externalFacts, type Gathering, Spelled } from './external.ts';
import { kernelFacts, operatingSystemFacts, processFacts, sshFacts } from './operating-system.ts';

/** Modules choose features by these, so they are the versions whose behaviour the agent follows. */
export const PUPPET_VERSION = '7.23.0';
const FACTER_VERSION = '4.3.0';

interface Wanted {
  externalDirectory: string;
  legacy: boolean;
  /** The agent's own, which beat all others. */
  added: Mapping;
  /** `builtInFacts`, if they have been read already. */
  groups?: FactGroup[];
}

export function builtInFacts(): FactGroup[] {
  return [
    operatingSystemFacts(),
    kernelFacts(),
    processFacts(timezone()),
    networkingFacts(),
    sshFacts(),
    memoryFacts(),
    processorFacts(),
    machineFacts(),
    diskFacts(),
  ];
}

/** As JSON. */
export async function ownFacts(
  { externalDirectory, legacy, added, groups = builtInFacts() }: Wanted,
  gathering: Gathering,
): Promise<string> {
  const packaged = textOf('/opt/puppetlabs/puppet/VERSION');
  const puppetversion = packaged ?? PUPPET_VERSION;
  return jsonOf({
    ...Object.assign({}, ...groups.map((group) => ({ ...group.core, ...(legacy && group.legacy) }))),
    facterversion: FACTER_VERSION,
    aio_agent_version: packaged,
    puppetversion,
    ...(await externalFacts(externalDirectory, gathering)),
    clientversion: puppetversion,
    ...added,
  });
}

/** Node knows no abbreviations such as CET. */
function timezone(): string | undefined {
  return unlessFailing(() => querySync(['date', '+%Z']).stdout.trim()) || undefined;
}

/** Numbers keep their digits and their type. As in Puppet, a null is empty text, and a fact that is null is left out. */
function jsonOf(value: unknown, isTop = true): string {
  if (value instanceof Spelled) return value.text;
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => jsonOf(item, false)).join()}]`;
  if (!isMapping(value)) return JSON.stringify(value ?? '');
  const members = Object.entries(value).filter(([, member]) => member !== undefined && (member !== null || !isTop));
  return `{${members.map(([name, member]) => `${JSON.stringify(name)}:${jsonOf(member, false)}`).join()}}`;
}
