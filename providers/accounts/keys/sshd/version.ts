// Which sshd is installed. Few answers depend on that, so it is looked up only when one does.
import { type ReadContext, unlessFailing } from '../../../../src/sdk/index.ts';

export interface SshdVersion {
  /** As `Match Version` sees it, such as `OpenSSH_9.2p1 Debian-2`. */
  release: string;
  major: number;
  minor: number;
}

/** From the text of the program, which holds its release among shorter strings like it. */
export function versionIn(text: string): SshdVersion | undefined {
  const found = [...text.matchAll(/OpenSSH_(\d+)\.(\d+)(?:p\d+(?: [\w.+~-]+)?|(?![\w.*]))/g)];
  const [release, major, minor] = found.sort((a, b) => b[0].length - a[0].length)[0] ?? [];
  return release === undefined ? undefined : { release, major: Number(major), minor: Number(minor) };
}

/** Undefined if there is no sshd, or it does not say. The program is read, not run: an unchanged run starts nothing. */
export function sshdVersion({ host, catalog }: ReadContext): SshdVersion | undefined {
  return host.cached('sshd version', () =>
    unlessFailing(() => {
      const program = host.which('sshd');
      if (program === undefined) return undefined;
      const file = host.files.resolve(program);
      const key = `version of ${file} at ${host.files.entry(file)?.changedAt}`;
      return catalog.once(key, () => versionIn(host.files.read({ file }).toString('latin1')));
    }),
  );
}

/** Undefined if the version is not known. */
export function isAtLeast(version: SshdVersion | undefined, major: number, minor: number): boolean | undefined {
  return version && (version.major > major || (version.major === major && version.minor >= minor));
}

/** Debian's packages, and those derived from them, add their vendor and revision to the release. */
export function hasDebianPatches({ release }: SshdVersion): boolean {
  return / [A-Za-z]+-\d/.test(release);
}
