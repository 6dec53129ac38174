// Where dnf finds its repositories.
import { credentialsInUrls, type Host, unlessFailing } from '../../src/sdk/index.ts';

const MAIN_FILES = ['/etc/dnf/dnf.conf', '/etc/yum.conf'];
const DEFAULT_DIRECTORIES = ['/etc/yum.repos.d', '/etc/yum/repos.d', '/etc/distro.repos.d'];
/** Packages put theirs here. A new repository never goes there by default. */
export const VENDOR_DIRECTORY = '/usr/share/dnf5/repos.d';
const DNF5_DIRECTORIES = ['/etc/yum.repos.d', '/etc/distro.repos.d', VENDOR_DIRECTORY];

export function hasDnf5(host: Host): boolean {
  return host.cached(hasDnf5, () => host.files.resolve(host.which('dnf') ?? '/').endsWith('/dnf5'));
}

export function repositoryDirectories(host: Host): string[] {
  return host.cached(repositoryDirectories, () => {
    const settings = MAIN_FILES.map((path) => /^reposdir\s*=(.*)/m.exec(host.files.readText(path) ?? '')?.[1]);
    const declared = settings.find((each) => each !== undefined)?.match(/\/[^\s,]*/g);
    return declared ?? (hasDnf5(host) ? DNF5_DIRECTORIES : DEFAULT_DIRECTORIES);
  });
}

/** Real paths, in the order in which dnf reads them. */
export function repositoryFiles(host: Host): string[] {
  const { files } = host;
  return host.cached(repositoryFiles, () => {
    const listed = repositoryDirectories(host).flatMap((directory) => {
      const real = files.resolve(directory);
      const names = files.entry(real)?.kind === 'directory' ? files.list(real) : [];
      return names.flatMap((name) => (/^[^.].*\.repo$/.test(name) ? `${real}/${name}` : []));
    });
    const paths = new Set([...MAIN_FILES, ...listed].map((path) => files.resolve(path)));
    return [...paths].filter((path) => files.entry(path)?.kind === 'file');
  });
}

export function passwordsOfRepositories(text: string): string[] {
  const settings = [...text.matchAll(/^[#; \t]*(?:proxy_)?password[ \t]*=[ \t]*(\S.*)/gm)];
  return [
    ...settings.map(([, password = '']) => password.trimEnd().replace(/^(["'])(.+)\1$/, '$2')),
    ...credentialsInUrls(text),
  ];
}

/** dnf's errors may quote all of a repository's settings. */
export function repositoryPasswords(host: Host): string[] {
  return repositoryFiles(host).flatMap((path) =>
    passwordsOfRepositories(unlessFailing(() => host.files.readText(path)) ?? ''),
  );
}
