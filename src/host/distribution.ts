import { readFileSync } from 'node:fs';

export type Family = 'Debian' | 'RedHat' | 'Suse';

export interface Distribution {
  /** The assignments of os-release(5). */
  release: Map<string, string>;
  id: string;
  family: Family | undefined;
}

const FAMILIES: [RegExp, Family][] = [
  [/\b(debian|ubuntu)\b/, 'Debian'],
  [/\b(rhel|fedora|centos)\b/, 'RedHat'],
  [/suse|\bsle[sd]\b/, 'Suse'],
];

function readOsRelease(): Map<string, string> {
  for (const path of ['/etc/os-release', '/usr/lib/os-release']) {
    try {
      const assignments = readFileSync(path, 'utf8').matchAll(/^(\w+)=["']?(.*?)["']?$/gm);
      return new Map([...assignments].map(([, name = '', value = '']) => [name, value]));
    } catch {
      // os-release(5) allows either place.
    }
  }
  return new Map();
}

export function readDistribution(): Distribution {
  const release = readOsRelease();
  const id = release.get('ID') ?? 'linux';
  const family = FAMILIES.find(([pattern]) => pattern.test(`${id} ${release.get('ID_LIKE')}`))?.[1];
  return { release, id, family };
}
