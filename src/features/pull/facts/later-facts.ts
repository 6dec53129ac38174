// What releases of Facter after 4.3 added. A node sends each only if its Facter would.
import { existsSync } from 'node:fs';
import { isMapping, type Mapping } from '../../../common/collections.ts';
import { unlessFailing } from '../../../common/problem.ts';
import { isFacterSince } from '../../../facts/puppet-release.ts';
import { textOf } from '../../../facts/system-files.ts';
import { querySync } from '../../../host/commands/query.ts';

/** The flags that each level of the x86-64 psABI adds. */
const X86_LEVELS = [
  'cmov cx8 fpu fxsr lm mmx syscall sse2',
  'cx16 lahf_lm popcnt sse4_1 sse4_2 ssse3',
  'abm avx avx2 bmi1 bmi2 f16c fma movbe xsave',
  'avx512f avx512bw avx512cd avx512dq avx512vl',
];

export function addLaterFacts(facts: Mapping, facterVersion: string, legacy: boolean): void {
  const since = (release: number): boolean => isFacterSince(facterVersion, release);
  const within = (...path: string[]): Mapping =>
    path.reduce((holder: Mapping, name) => (isMapping(holder[name]) ? holder[name] : {}), facts);
  if (since(5))
    for (const name of Object.keys(within('networking', 'interfaces')))
      Object.assign(within('networking', 'interfaces', name), linkFacts(`/sys/class/net/${name}`));
  if (since(6)) {
    const version = textOf('/sys/class/dmi/id/product_version');
    within('dmi', 'product').version = version;
    if (legacy) facts.productversion = version;
  }
  if (since(8)) within('processors').extensions = processorExtensions();
}

function linkFacts(directory: string): Mapping {
  const physical = existsSync(`${directory}/device`);
  const [speed, duplex] = physical ? [textOf(`${directory}/speed`), textOf(`${directory}/duplex`)] : [];
  return { operational_state: textOf(`${directory}/operstate`), physical, speed: speed && Number(speed), duplex };
}

/** Facter starts from `uname -p`, which says `unknown` unless the distribution has patched it. */
function processorExtensions(): string[] {
  const processor = unlessFailing(() => querySync(['uname', '-p']).stdout.trim()) || 'unknown';
  if (processor !== 'x86_64') return [processor];
  const flags = /^flags\s*: (.*)/m.exec(textOf('/proc/cpuinfo') ?? '')?.[1]?.split(' ') ?? [];
  const levels = X86_LEVELS.flatMap((level, index) =>
    level.split(' ').every((flag) => flags.includes(flag)) ? `x86_64-v${index + 1}` : [],
  );
  return [processor, ...levels];
}
