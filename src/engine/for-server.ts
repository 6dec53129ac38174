// What a report that leaves the host may say of a write.
import { bytesToText, MIB } from '../common/bytes.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import { ENTER } from '../host/accounts/identity.ts';
import type { WriteFile } from '../host/actions.ts';
import type { Content } from '../host/files/disk.ts';
import type { Files } from '../host/files/files.ts';
import type { Host } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import { isWorldReadable } from '../sdk/permissions.ts';
import { isSecretByNature } from '../store/secret-files.ts';

/** A larger file is not searched for secrets. */
const LARGEST_SEARCHED = MIB;

/** In Puppet's form. None if either side holds a secret, since a checksum lets anyone test a guess at it. */
export function checksumsOf(
  { path, content, as }: WriteFile,
  files: Files,
  reporter: Reporter,
): { from: string; to: string } | undefined {
  const checksumOf = (side: Content): string | undefined => {
    const bytes = unlessFailing(() => files.read(side, LARGEST_SEARCHED));
    const text = bytes ? bytesToText(bytes) : '';
    if (isSecretByNature(path, text) || reporter.secretsIn(text).length > 0) return undefined;
    return `{sha256}${files.digestOf(bytes ?? side, 'sha256')}`;
  };
  // An error is the write's to report.
  const from = unlessFailing(() => files.as(as, () => checksumOf({ file: path })));
  const to = from && unlessFailing(() => checksumOf(content));
  return from && to ? { from, to } : undefined;
}

/** Whether every user can read the file, both before the write and after it, and the local files that it is made of. */
export function isPublic({ path, mode, content, parts = [] }: WriteFile, { files, web }: Host): boolean {
  const modeOf = (each: string): number => unlessFailing(() => files.entry(each))?.mode ?? 0;
  const isOpen = (file: string): boolean =>
    isWorldReadable({ mode: modeOf(file) }) &&
    selfAndAncestors(parentOf(file)).every((directory) => (modeOf(directory) & ENTER) !== 0);
  const sources = ('file' in content ? [content.file] : parts).filter((source) => !web.isDownload(source));
  return (mode === undefined || isWorldReadable({ mode })) && [path, ...sources].every(isOpen);
}
