// Where dnf finds its repositories.
import type { Host } from '../../src/sdk/index.ts';

const MAIN_FILES = ['/etc/dnf/dnf.conf', '/etc/yum.conf'];
const DEFAULT_DIRECTORIES = ['/etc/yum.repos.d', '/etc/yum/repos.d', '/etc/distro.repos.d'];

export function repositoryDirectories(host: Host): string[] {
  const settings = MAIN_FILES.map((path) => /^reposdir\s*=(.*)/m.exec(host.files.readText(path) ?? '')?.[1]);
  return settings.find((each) => each !== undefined)?.match(/\/[^\s,]*/g) ?? DEFAULT_DIRECTORIES;
}

/** Real paths, in the order in which dnf reads them. */
export function repositoryFiles(host: Host): string[] {
  const { files } = host;
  return host.cached(repositoryFiles, () => {
    const listed = repositoryDirectories(host).flatMap((directory) => {
      const real = files.resolve(directory);
      const names = files.entry(real)?.kind === 'directory' ? files.list(real) : [];
      return names.sort().flatMap((name) => (/^[^.].*\.repo$/.test(name) ? `${real}/${name}` : []));
    });
    const paths = new Set([...MAIN_FILES, ...listed].map((path) => files.resolve(path)));
    return [...paths].filter((path) => files.entry(path)?.kind === 'file');
  });
}
