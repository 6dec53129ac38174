// What a report that leaves the host may say of a write.
import { bytesToText, MIB } from '../common/bytes.ts';
import { parentOf, selfAndAncestors } from '../common/paths.ts';
import { unlessFailing } from '../common/problem.ts';
import { ENTER } from '../host/accounts/identity.ts';
import type { WriteFile } from '../host/actions.ts';
import type { Content, Entry } from '../host/files/disk.ts';
import type { Files } from '../host/files/files.ts';
import type { Host } from '../host/host.ts';
import type { Reporter } from '../report/reporter.ts';
import type { Catalog, Resource } from '../sdk/contract.ts';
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

/** Whether every user can read the file, before the write, after it and after the run, and the local files that it is made of. */
export function isPublic(write: WriteFile, writer: Resource, catalog: Catalog, host: Host): boolean {
  const { path, mode } = write;
  const { files } = host;
  const sources = localSourcesOf(write, host);
  return (
    (mode === undefined || isWorldReadable({ mode })) &&
    (entryOf(path, files)?.kind === 'file' ? isOpen(path, files) : isReachable(path, files)) &&
    sources.every((source) => isOpen(source, files)) &&
    ![path, ...sources].some((file) => mayBeClosed(file, writer, catalog))
  );
}

export function localSourcesOf({ content, parts = [] }: WriteFile, { web }: Host): readonly string[] {
  return ('file' in content ? [content.file] : parts).filter((source) => !web.isDownload(source));
}

/** Whether every user can read it now. */
export function isOpen(file: string, files: Files): boolean {
  return isWorldReadable(entryOf(file, files) ?? { mode: 0 }) && isReachable(file, files);
}

function isReachable(file: string, files: Files): boolean {
  return selfAndAncestors(parentOf(file)).every((directory) => ((entryOf(directory, files)?.mode ?? 0) & ENTER) !== 0);
}

function entryOf(path: string, files: Files): Entry | undefined {
  return unlessFailing(() => files.entry(path));
}

/** Whether another resource, whose turn may be still to come, gives the file or a directory above it a mode that keeps others out. */
function mayBeClosed(file: string, writer: Resource, { paths }: Catalog): boolean {
  return selfAndAncestors(file).some((path) =>
    paths.at(path).some(({ kind, recursive, resource }) => {
      const { params } = resource;
      if (kind !== 'owns' || resource === writer) return false;
      if (resource.unread?.includes('mode')) return true;
      if (!('mode' in params) || params.mode === undefined) return false;
      // A symbolic mode depends on what it finds, so it counts as closed.
      return !(path === file || recursive ? /^[0-7]*[4-7]$/ : /^[0-7]*[13-7]$/).test(String(params.mode));
    }),
  );
}
